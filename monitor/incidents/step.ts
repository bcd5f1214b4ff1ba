/** The one place that decides what has happened. `watch` and the history run it; all else reads what it returns. */
import { type Family, familyOf } from "../../core/graph/tables.ts";
import { isSwallowed } from "../../core/mesh/identity.ts";
import { Draft } from "./draft.ts";
import { followLosses, followReturns } from "./losses.ts";
import { followFoundLinks, followLostLinks } from "./lost_links.ts";
import { followGateways, followNetworks } from "./networks.ts";
import { type Changes, followPaths, tellArrival } from "./paths.ts";
import type { Crawl, Outcome, State } from "./state.ts";
import { followVisits } from "./visits.ts";

function followTopology(draft: Draft): void {
  const [{ readings }, { known }] = [draft.crawl, draft.before];
  const changes = [...readings].sort(([a], [b]) => a - b)
    .map((entry): [Family, Changes] => [entry[0], followPaths(draft, entry)]);
  const gained = changes.flatMap(([, { gained }]) => gained);
  const isAlias = (address: string): boolean =>
    readings.get(familyOf(address))!.graph.aliases.some(([main, alias]) =>
      alias === address && !isSwallowed(known.get(alias)?.facts, [main, known.get(main)?.facts])
    );
  // An address is no loss when its router goes on under another, or when it has turned out to be an alias.
  const lost = changes.flatMap(([, { lost }]) => lost).filter((address) =>
    !draft.isUp(address) && !isAlias(address)
  );
  followReturns(draft, { anyGained: gained.length > 0 });
  followLosses(draft, lost);
  for (const address of gained) tellArrival(draft, address);
  followFoundLinks(draft);
  for (const entry of changes) {
    followLostLinks(draft, entry);
    followNetworks(draft, entry[0]);
  }
  followGateways(draft);
}

/** Returns the state after a crawl, and what that has changed. It is pure: crawls must come in the order of their times. */
export function step(state: State, crawl: Crawl): Outcome & { state: State } {
  const draft = new Draft(state, crawl);
  if (crawl.readings.size > 0) followTopology(draft);
  followVisits(draft);
  return { ...draft.outcome, state: draft.state };
}
