/** The next state while the step works on it. The state before is never changed. */
import { type Family, familyOf } from "../../core/graph/tables.ts";
import { timestamp } from "../../core/model/types.ts";
import { compact } from "../../core/model/values.ts";
import type { MeshEvent, Told } from "../past.ts";
import type { Extent, Incident, IncidentKind } from "./incident.ts";
import type { Crawl, OpenIncident, Outcome, Presence, State } from "./state.ts";
import { MEMORY } from "./timeline.ts";

function withExtent(incident: Incident, { routers, heads, links, family }: Extent): Incident {
  return compact({ ...incident, routers, heads, links, family });
}

export class Draft {
  readonly before: State;
  readonly crawl: Crawl;
  readonly state: State;
  readonly outcome: Outcome = {
    events: [],
    incidents: [],
    presence: [],
    withdrawn: { events: [], incidents: [] },
  };
  readonly #told = new Set<string>();

  constructor(before: State, crawl: Crawl) {
    [this.before, this.crawl] = [before, crawl];
    this.state = { ...before, families: new Map(before.families), open: new Map(before.open) };
  }

  /** Returns all addresses of the router that has this one: of one family, or of both. */
  addressesOf(address: string, family?: Family): string[] {
    const all = this.state.directory.addresses.get(address) ?? [address];
    return family ? all.filter((each) => familyOf(each) === family) : all;
  }

  /** Returns the same text for all addresses of one router. */
  routerOf(address: string): string {
    return this.addressesOf(address)[0]!;
  }

  presenceOf(address: string, state: State = this.state): Presence | undefined {
    return state.presence.get(address)?.at(-1);
  }

  /** Returns whether the router that has this address has a path in a family, by default the address's own. */
  isUp(address: string, { family = familyOf(address), state = this.state } = {}): boolean {
    const up = state.families.get(family)?.up;
    return !!up && this.addressesOf(address, family).some((each) => up.has(each));
  }

  /** Returns the address's family, if its router has a path in the other. */
  onlyIn(address: string, state: State = this.state): Family | undefined {
    const family = familyOf(address);
    return this.isUp(address, { family: family === 4 ? 6 : 4, state }) ? family : undefined;
  }

  /** Returns the address under which a router was last in the mesh, or is, in one family. */
  lastAddress(
    address: string,
    { family, state = this.state }: { family: Family; state?: State },
  ): string | undefined {
    const lastSeen = (each: string): number =>
      this.presenceOf(each, state)?.loss?.lastSeen ?? Number.MAX_VALUE;
    return this.addressesOf(address, family).filter((each) => state.presence.has(each))
      .sort((a, b) => lastSeen(b) - lastSeen(a))[0];
  }

  /** Returns the address that a router goes by: its IPv4 one, if it has two. */
  idOf(address: string): string {
    return familyOf(address) === 4 ? address : this.lastAddress(address, { family: 4 }) ?? address;
  }

  setPresence(address: string, presence: Presence): void {
    if (this.state.presence === this.before.presence) this.state.presence = new Map(this.before.presence);
    const earlier = this.state.presence.get(address)?.filter(({ since }) => since < presence.since) ?? [];
    const oldest = earlier.findLastIndex(({ since }) => since <= presence.since - MEMORY);
    this.state.presence.set(address, [
      ...earlier.filter((_, index) => index === 0 || index >= oldest),
      presence,
    ]);
    this.outcome.presence.push([address, presence]);
  }

  /** Adds an event, unless the router has shown the same in its other address family. */
  tell(told: Told, time: number = this.crawl.time): void {
    const event = compact({ time: timestamp(time), ...told }) as MeshEvent;
    const key = JSON.stringify({ ...event, node: "node" in event && this.routerOf(event.node) });
    if (!this.crawl.isArchive && !this.#told.has(key)) this.outcome.events.push(event);
    this.#told.add(key);
  }

  openOf(...kinds: IncidentKind[]): OpenIncident[] {
    return [...this.state.open.values()].filter(({ incident }) => kinds.includes(incident.kind));
  }

  /** Begins an incident, or gives one that is open other members. */
  put(
    incident: Incident,
    { members, extent, hasGrown }: { members: string[]; extent: Extent; hasGrown?: boolean },
  ): void {
    const { widest = extent } = this.state.open.get(incident.id) ?? {};
    const isWidest = hasGrown && extent.routers.length >= widest.routers.length;
    const open = {
      incident: withExtent(incident, extent),
      members,
      changed: this.crawl.time,
      widest: isWidest ? extent : widest,
    };
    this.state.open.set(incident.id, open);
    this.outcome.incidents.push({ ...open, hasGrown });
  }

  end({ incident, widest }: OpenIncident): void {
    this.state.open.delete(incident.id);
    const ended = { ...withExtent(incident, widest), until: timestamp(this.crawl.time) };
    this.outcome.incidents.push({ incident: ended, members: [], changed: this.crawl.time, widest });
  }

  /** Takes an incident back: it was a part of a larger one. */
  withdraw({ incident: { id } }: OpenIncident): void {
    this.state.open.delete(id);
    this.outcome.incidents = this.outcome.incidents.filter(({ incident }) => incident.id !== id);
    this.outcome.withdrawn.incidents.push(id);
  }
}
