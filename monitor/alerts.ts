/** What is worth telling people: an incident once it has lasted, a change of its routers that has lasted, and its end. */
import { DAY, HOUR, timestamp, WEEK } from "../core/model/types.ts";
import { type Incident, isLoss } from "./incidents/incident.ts";
import type { OpenIncident } from "./incidents/state.ts";

/** What an audience has been told of one incident. */
export interface SentAlert {
  /** As it was told. Where it has taken in other incidents, or has got another id, those come first. */
  told: Incident[];
  /** Set while its router flaps, and no more is told of that. */
  flaps?: true;
  /** Set while its message has only failed. That is sent again, also after the incident's end. */
  failed?: true;
}

/** What one audience has been told. */
export interface Ledger {
  /** When watching began. What began before is no news. */
  start: string;
  /** When a `watch` began to send a message, so that a second does not send it too. */
  sending?: string;
  /** By the incident's id. Outages stay for a day after their end, to be counted. */
  sent: Map<string, SentAlert>;
}

export interface Alert {
  /** A router `flaps` from its third outage in a day, and has `settled` when it has stayed up, or away, for an hour. */
  kind: "began" | "changed" | "ended" | "flaps" | "settled";
  incident: Incident;
  /** The same, as it was last told. */
  told?: Incident;
  /** The incidents that were told, and have ended by becoming this one. */
  replaced: Incident[];
}

export interface Situation {
  /** When the topology was last tried, and when it was last read. Only a reading shows that something has lasted. */
  now: number;
  lastReading: number;
  alertAfter: number;
  open: OpenIncident[];
  /** Returns an incident that is not among `open`; undefined when the history no longer has it. */
  find(id: string): Incident | undefined;
  /** Returns the latest outage for which `headsOf` gives this. */
  lastOutageOf(heads: string): Incident | undefined;
  isUp(address: string): boolean;
  isAccepted(alert: Alert): boolean;
  /** Set for those who hear of an outage once: not of its changes, nor of the parts that it falls into. */
  once?: true;
}

/** What is due, the ledger as it is once that is sent, and when more will be due if nothing changes. */
export interface Agenda {
  alerts: Alert[];
  ledger: Ledger;
  next: number;
}

const FLAPS_FROM = 3;
const SETTLES_AFTER = HOUR;

function current({ told }: SentAlert): Incident {
  return told.at(-1)!;
}

function isSame(a: Incident, b: Incident): boolean {
  return a.kind === b.kind && a.family === b.family &&
    String(a.routers.toSorted()) === String(b.routers.toSorted());
}

/** Returns a text that is the same for all outages with the same heads. When those keep coming, they flap. */
export function headsOf({ kind, heads }: Incident): string | undefined {
  return kind === "outage" && heads.length > 0 ? heads.toSorted().join(" ") : undefined;
}

/** A time that a wrong clock has given may lie in the future. */
function isWithinDay(time: number, other: string): boolean {
  return Math.abs(time - Date.parse(other)) < DAY;
}

/** Whether an open incident is what a told one has turned into: losses grow together, and a replay can change ids. */
function isHeir(open: Incident, told: Incident): boolean {
  if (!isLoss(told)) return open.kind === told.kind && (told.kind !== "link-lost" || isSame(open, told));
  return isLoss(open) && open.routers.some((address) => told.routers.includes(address));
}

class Planner {
  readonly agenda: Agenda;
  readonly #situation: Situation;
  readonly #sent: Ledger["sent"];

  constructor(ledger: Ledger, situation: Situation) {
    this.#situation = situation;
    this.#sent = new Map(ledger.sent);
    // A start in the future, by a clock that was ahead then or is behind now, would silence everything.
    const start = timestamp(Math.min(Date.parse(ledger.start), situation.now));
    this.agenda = { alerts: [], ledger: { ...ledger, start, sent: this.#sent }, next: Infinity };
  }

  /** Whether something has held for `wait` since a time. If not, the topology is read again when it will have. */
  #hasLasted({ kind }: Incident, since: number, wait = this.#situation.alertAfter): boolean {
    const { now, lastReading } = this.#situation;
    if ((kind === "blind" ? now : lastReading) >= since + wait) return true;
    if (since + wait > now) this.agenda.next = Math.min(this.agenda.next, since + wait);
    return false;
  }

  /** Returns false, and tells nothing, when the operator has accepted it. The end of what was told is always told. */
  #tell(kind: Alert["kind"], incident: Incident, earlier: Incident[] = []): boolean {
    const until = timestamp(this.#situation.now);
    const replaced = earlier.filter(({ id }) => id !== incident.id).map((told) =>
      this.#situation.find(told.id) ?? { ...told, until }
    );
    const alert = { kind, incident, told: earlier.at(-1), replaced };
    if (kind !== "ended" && this.#situation.isAccepted(alert)) return false;
    this.agenda.alerts.push(alert);
    return true;
  }

  #followEnd(id: string, entry: SentAlert): void {
    const { open, find, isUp, now } = this.#situation;
    const [told, ended] = [current(entry), find(id)];
    // Another `watch` is blind.
    if (ended && !ended.until) return;
    const heir = ended ? undefined : open.find(({ incident }) => isHeir(incident, told))?.incident;
    this.#sent.delete(id);
    if (entry.failed && (!ended || !isWithinDay(now, ended.until!) || !this.#tell("began", told))) return;
    if (heir) {
      return void this.#sent.set(heir.id, { told: [...entry.told, ...this.#sent.get(heir.id)?.told ?? []] });
    }
    // Its routers were forgotten or pruned.
    if (!ended && isLoss(told) && !told.routers.some(isUp)) return;
    const incident = ended ?? { ...told, until: timestamp(now) };
    this.#tell("ended", incident, entry.told);
    if (headsOf(incident)) {
      this.#sent.set(id, { told: [{ ...incident, routers: incident.heads, links: [] }] });
    }
  }

  #followFlapping(id: string, entry: SentAlert): void {
    const latest = this.#situation.lastOutageOf(headsOf(current(entry)) ?? "");
    if (latest && !this.#hasLasted(latest, Date.parse(latest.until ?? latest.since), SETTLES_AFTER)) return;
    this.#sent.delete(id);
    if (latest && this.#tell("settled", latest, entry.told)) this.#sent.set(latest.id, { told: [latest] });
  }

  followSent(): void {
    const { open, now } = this.#situation;
    for (const [id, entry] of [...this.#sent]) {
      const { until } = current(entry);
      if (entry.flaps) this.#followFlapping(id, entry);
      else if (until) {
        if (!isWithinDay(now, until)) this.#sent.delete(id);
      } else if (!open.some(({ incident }) => incident.id === id)) this.#followEnd(id, entry);
    }
  }

  #isToldGone({ routers }: Incident): boolean {
    const told = [...this.#sent.values()].filter((entry) => !entry.failed && !current(entry).until);
    return told.some((entry) => routers.every((address) => current(entry).routers.includes(address)));
  }

  #begin(incident: Incident): void {
    const [since, heads] = [Date.parse(incident.since), headsOf(incident)];
    const isNews = incident.kind === "blind" ||
      (incident.since >= this.agenda.ledger.start && this.#situation.now - since < WEEK);
    const earlier = [...this.#sent.values()].filter((entry) =>
      heads !== undefined && !entry.failed && headsOf(current(entry)) === heads
    );
    if (!isNews || earlier.some(({ flaps }) => flaps) || !this.#hasLasted(incident, since)) return;
    if (this.#situation.once && incident.partOf && this.#isToldGone(incident)) return;
    const count = 1 + earlier.filter((entry) => isWithinDay(since, current(entry).since)).length;
    if (count >= FLAPS_FROM) {
      this.#tell("flaps", incident);
      this.#sent.set(incident.id, { told: [incident], flaps: true });
    } else if (this.#tell("began", incident)) this.#sent.set(incident.id, { told: [incident] });
  }

  followOpen(): void {
    for (const { incident, changed } of this.#situation.open) {
      const entry = this.#sent.get(incident.id);
      if (!entry || entry.failed || current(entry).until) {
        this.#begin(incident);
        continue;
      }
      const isMuted = entry.flaps && headsOf(incident) === headsOf(current(entry));
      const isUnchanged = entry.told.length === 1 && isSame(current(entry), incident);
      if (isMuted || isUnchanged || this.#situation.once) continue;
      if (this.#hasLasted(incident, changed) && this.#tell("changed", incident, entry.told)) {
        this.#sent.set(incident.id, { told: [incident] });
      }
    }
  }
}

/**
 * Returns the situation as an owner hears of it: only the outages that have one of their routers, each once, and as ended
 * when their own routers are back.
 */
export function ownersView(
  situation: Situation,
  { isOwn, after }: { isOwn(incident: Incident): boolean; after: number },
): Situation {
  const open = situation.open.filter(({ incident }) => incident.kind === "outage" && isOwn(incident));
  return {
    ...situation,
    alertAfter: after,
    open,
    // One that goes on without their routers, or in a part of itself, is not found: the routers' state then tells.
    find: (id) =>
      situation.open.some(({ incident }) => incident.id === id) ||
        open.some(({ incident }) => incident.partOf === id)
        ? undefined
        : situation.find(id),
    lastOutageOf(heads) {
      const outage = situation.lastOutageOf(heads);
      return outage && isOwn(outage) ? outage : undefined;
    },
    once: true,
  };
}

/** Returns what an audience has not been told yet. It is pure. */
export function agendaOf(ledger: Ledger, situation: Situation): Agenda {
  const planner = new Planner(ledger, situation);
  planner.followSent();
  planner.followOpen();
  return planner.agenda;
}

/** Returns the ledger as it is when the message with these alerts has failed. */
export function afterFailure(ledger: Ledger, alerts: Alert[]): Ledger {
  const sent = new Map([...ledger.sent].filter(([, { failed }]) => !failed));
  for (const { kind, incident } of alerts) {
    if (kind === "began" || kind === "flaps") sent.set(incident.id, { told: [incident], failed: true });
  }
  return { ...ledger, sending: undefined, sent };
}
