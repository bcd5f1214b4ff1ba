/** Keeps the routers beyond the topology in each round, by what visits have shown. Those can be hours old. */
import { type Beyond, beyondTopology, withFound } from "../../core/graph/beyond.ts";
import { type Dump, isCurrent } from "../../core/model/types.ts";
import type { State } from "../incidents/state.ts";

/** A router that drops out of the topology may have turned to the other protocol. It has so long to answer a visit. */
const TRIAL_MS = 10_000;

export class Follower {
  /** What the last round has found. Those on trial are both found and doubted. */
  beyond?: Beyond;
  /** When each router that is on trial dropped out. */
  #trials = new Map<string, number>();

  /** When a trial ends, and so the topology should be read again. */
  get due(): number {
    return Math.min(...this.#trials.values()) + TRIAL_MS;
  }

  /**
   * Returns a round's `dump` with the routers that are found in the `known` records. `failingSince` tells of routers
   * whose visits keep failing.
   */
  complete(
    dump: Dump,
    { known, state, now, failingSince }: {
      known: Dump;
      state: State;
      now: number;
      failingSince(address: string): number | undefined;
    },
  ): Dump {
    const before = new Set(this.beyond?.found ?? known.topology?.routers);
    const trials = new Map<string, number>();
    const { found, doubted } = beyondTopology({ ...known, topology: dump.topology }, (address) => {
      const [presence, record] = [state.presence.get(address)?.at(-1), known.nodes.get(address)];
      if (presence?.loss) return presence.loss.time;
      const dropped = this.#trials.get(address) ?? (presence && !before.has(address) ? now : undefined);
      if (dropped === undefined) return record?.status === "ok" ? failingSince(address) : undefined;
      const isOpen = isCurrent(record) && Date.parse(record!.time) < dropped && now < dropped + TRIAL_MS;
      if (!isOpen) return dropped;
      trials.set(address, dropped);
    });
    this.#trials = trials;
    this.beyond = { found, doubted: [...doubted, ...trials.keys()] };
    return { ...dump, topology: withFound(dump.topology!, this.beyond) };
  }
}
