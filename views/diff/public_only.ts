/** ff-spider and `--public-only` leave out interfaces without a public IPv4 address, and no dump says so. */
import { factsOf } from "../../core/mesh/mesh.ts";
import { isPublic } from "../../core/model/public_only.ts";
import type { Router } from "../../core/model/types.ts";
import type { Pair } from "./pairs.ts";

type Both = [old: Router, now: Router];

function showsPrivate({ interfaces }: Router): boolean {
  return !interfaces.every(isPublic);
}

function both({ old, now }: Pair): Both | undefined {
  const [before, after] = [factsOf(old ?? {}), factsOf(now ?? {})];
  return before && after && [before, after];
}

/**
 * The firmware types whose private interfaces the first side hides (ff-spider keeps those of one type).
 * It has none of them, and that is no single router's change: either several routers have them on the other
 * side, or the side also lacks all host names, which ff-spider never reads.
 */
function hiddenTypes(routers: Both[]): Set<string> {
  const shown = new Set(routers.filter(([own]) => showsPrivate(own)).map(([own]) => own.firmware.type));
  const lacking = routers.filter(([own, other]) => !shown.has(own.firmware.type) && showsPrivate(other));
  const nameless = routers.every(([own]) => !own.hostname) && routers.some(([, other]) => other.hostname);
  return new Set(lacking.length > 1 || nameless ? lacking.map(([own]) => own.firmware.type) : []);
}

/** Returns a function that gives a pair's facts, cut down to what both sides can show, and notes that say so. */
export function levelViews(pairs: Pair[]): { factsOf(pair: Pair): Both | undefined; notes: string[] } {
  const routers = pairs.map(both).filter((facts) => facts !== undefined);
  const hidden = { old: hiddenTypes(routers), new: hiddenTypes(routers.map(([old, now]) => [now, old])) };
  const cut = (router: Router) => ({ ...router, interfaces: router.interfaces.filter(isPublic) });
  return {
    factsOf(pair) {
      const facts = both(pair);
      if (!facts) return undefined;
      const [old, now] = facts;
      return hidden.old.has(old.firmware.type) || hidden.new.has(now.firmware.type)
        ? [cut(old), cut(now)]
        : facts;
    },
    notes: Object.entries(hidden).filter(([, types]) => types.size > 0).map(([side]) =>
      `interfaces without a public IPv4 address were not compared: the ${side} dump leaves them out`
    ),
  };
}
