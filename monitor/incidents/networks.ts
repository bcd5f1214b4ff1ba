/** What routers announce: its changes are events, and the loss of the last default route is an incident. */
import type { Graph } from "../../core/graph/reach.ts";
import type { Family } from "../../core/graph/tables.ts";
import { networkChanges } from "../../core/mesh/changes.ts";
import { isDefaultRoute } from "../../core/mesh/mesh.ts";
import { sortAddresses } from "../../core/model/address.ts";
import { groupBy, memoised } from "../../core/model/values.ts";
import type { Draft } from "./draft.ts";
import { AT_ONCE } from "./groups.ts";
import { newIncident } from "./incident.ts";

/** Returns the networks of each router that announces any. */
export const announcedIn: (graph: Graph) => Map<string, string[]> = memoised(({ networks }) =>
  new Map(Array.from(groupBy(networks, ([gateway]) => gateway), ([gateway, rows]) => [
    gateway,
    [...new Set(rows.map(([, network]) => network))].sort(),
  ]))
);

/** Takes the networks of a family's new topology. A router that has just come or returned has changed nothing. */
export function followNetworks(draft: Draft, family: Family): void {
  const state = draft.state.families.get(family)!;
  if (!state.reading.graph.showsNetworks) return;
  const [earlier, byRouter] = [state.networks, announcedIn(state.reading.graph)];
  draft.state.families.set(family, { ...state, networks: { time: draft.crawl.time, byRouter } });
  if (!earlier || earlier.byRouter === byRouter) return;
  const differing = [...new Set([...earlier.byRouter.keys(), ...byRouter.keys()])]
    .filter((address) => String(earlier.byRouter.get(address)) !== String(byRouter.get(address)));
  for (const address of sortAddresses(differing)) {
    const presence = draft.presenceOf(address);
    if (presence?.state !== "up" || presence.since > earlier.time) continue;
    for (
      const { field, old, new: to } of networkChanges(
        earlier.byRouter.get(address) ?? [],
        byRouter.get(address) ?? [],
      )
    ) {
      draft.tell({ event: "changed", node: draft.idOf(address), field, from: old, to });
    }
  }
}

const gatewaysIn = memoised((byRouter: Map<string, string[]>) =>
  [...byRouter].filter(([, networks]) => networks.some(isDefaultRoute)).map(([address]) => address)
);

/** Begins or ends `no-gateway`. */
export function followGateways(draft: Draft): void {
  const { state, crawl: { time, readings } } = draft;
  const [open] = draft.openOf("no-gateway");
  const isBlackout = draft.openOf("blackout").length > 0;
  // The gateways may have been the first that a blackout took.
  const wasBlackout = open && isBlackout && time - Date.parse(open.incident.since) <= AT_ONCE;
  if (wasBlackout) draft.withdraw(open);
  if (![...readings.values()].some(({ graph }) => graph.showsNetworks)) return;

  const addresses = [...state.families.values()].flatMap(({ networks, up }) =>
    networks ? gatewaysIn(networks.byRouter).filter((address) => up.has(address)) : []
  );
  const gateways = sortAddresses(new Set(addresses.map((address) => draft.idOf(address))));
  if (gateways.length > 0) {
    if (String(gateways) !== String(state.gateways)) state.gateways = draft.outcome.gateways = gateways;
    if (open && !wasBlackout) draft.end(open);
  } else if (!open && !isBlackout && state.gateways.length > 0) {
    const extent = { routers: state.gateways, heads: [], links: [] };
    draft.put(newIncident("no-gateway", { time }), { members: [], extent });
  }
}
