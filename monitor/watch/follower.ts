/** Keeps the routers beyond the topology in each round, by what visits have shown. Those can be hours old. */
import { type Beyond, beyondTopology, withFound } from "../../core/graph/beyond.ts";
import type { Dump } from "../../core/model/types.ts";
import type { State } from "../incidents/state.ts";

export class Follower {
  /** What the last round has found. */
  beyond?: Beyond;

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
    const found = new Set(this.beyond?.found ?? known.topology?.routers);
    this.beyond = beyondTopology({ ...known, topology: dump.topology }, (address) => {
      const presence = state.presence.get(address)?.at(-1);
      if (presence?.loss) return presence.loss.time;
      // One that has just dropped out of the source's topology is dead, unless it shows otherwise.
      if (presence && !found.has(address)) return now;
      return known.nodes.get(address)?.status === "ok" ? failingSince(address) : undefined;
    });
    return { ...dump, topology: withFound(dump.topology!, this.beyond) };
  }
}
