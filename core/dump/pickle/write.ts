import { sortByAddress } from "../../model/address.ts";
import type { Dump } from "../../model/types.ts";
import { recordExtras, sharedExtras } from "./extras.ts";
import { dict, emptyDictObject, errorObject, guessObject } from "./objects.ts";
import { pickle } from "./pickle.ts";

/** The dump as a pickle that ff-spider's classes load on Python 2 and 3, and that `readPickle` reads without loss. */
export function writePickle(dump: Dump): Uint8Array {
  const { nodes } = dump;
  const shared = sharedExtras(dump);
  if (Object.keys(shared).length > 1 && nodes.size === 0) return pickle(emptyDictObject(shared));
  return pickle(dict(
    sortByAddress(nodes, ([address]) => address).map(([address, record]) => {
      const extras = { ...shared, ...recordExtras(record) };
      const value = record.status === "ok"
        ? guessObject(record, { address, extras })
        : errorObject(record.error, extras);
      return [address, value];
    }),
  ));
}
