/** A router's state. The topology says whether it is in the mesh, and the visit whether it could be read. */
import { mergeRecords } from "../merge/records.ts";
import { type Dump, isCurrent, type NodeRecord } from "../model/types.ts";
import type { Listing } from "./identity.ts";
import type { RouterState } from "./mesh.ts";

function mergeByTime(records: NodeRecord[]): NodeRecord | undefined {
  return records.toSorted((a, b) => Date.parse(a.time) - Date.parse(b.time))
    .reduce<NodeRecord | undefined>(mergeRecords, undefined);
}

/** Returns the records under all of a router's addresses, merged. */
export function recordOf(listings: Listing[], { nodes }: Dump): NodeRecord | undefined {
  const records = listings.map(({ addresses }) =>
    mergeByTime(addresses.flatMap((each) => nodes.get(each) ?? []))
  );
  // A router that answers on IPv4 has not failed, whatever it does on IPv6.
  const good = records.find((record, place) =>
    listings[place]?.presence === listings[0]?.presence && isCurrent(record)
  );
  const others = mergeByTime(records.flatMap((record) => record === good ? [] : record ?? []));
  return good ? mergeRecords(others, good) : others;
}

/** Returns the state of the router that goes by `listing`, and has `record`. */
export function stateOf({ presence }: Listing, record: NodeRecord | undefined): RouterState {
  if (presence === "left") return "gone";
  return !record ? "unvisited" : record.status === "error" ? "error" : isCurrent(record) ? "ok" : "stale";
}
