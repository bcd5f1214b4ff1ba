/** Fills the gaps of a partial read from the router's earlier record. */
import { isPartial, type Label, type OkRecord } from "../model/types.ts";
import { asObject, compact } from "../model/values.ts";

/** These describe the visit, and not the router. */
const OF_THE_VISIT = new Set(["status", "time", "lastError", "warnings", "partial", "carried"]);

/** These make no sense in part. */
const WHOLE = new Set(["location", "memory"]);

/** The lists whose items are filled one by one, and the field that tells the items apart. */
const KEYS = new Map([["interfaces", "name"], ["addresses", "ip"]]);

interface Filling {
  /** Whether interfaces and addresses that the later record lacks are taken too. */
  items: boolean;
  /** Told the path of each value that is taken, such as `interfaces[eth0].mac`. */
  onTaken(path: string, parents: string[]): void;
}

function fillList(
  [earlier, later]: [unknown[], unknown[]],
  paths: string[],
  key: string,
  filling: Filling,
): unknown[] {
  const pathOf = (item: unknown): string => `${paths[0]}[${asObject(item)[key]}]`;
  const left = new Map(earlier.map((item) => [pathOf(item), item]));
  const filled = later.map((item) =>
    fillObject([left.get(pathOf(item)), item], [pathOf(item), ...paths], filling)
  );
  if (!filling.items) return filled;
  for (const item of later) left.delete(pathOf(item));
  for (const path of left.keys()) filling.onTaken(path, paths);
  return [...filled, ...left.values()];
}

/** `paths` has the object's path and then those of its parents; none for the record itself. */
function fillObject([earlier, later]: [unknown, unknown], paths: string[], filling: Filling): unknown {
  const filled = new Map(Object.entries(asObject(later)));
  for (const [field, was] of Object.entries(asObject(earlier))) {
    if (paths.length === 0 && OF_THE_VISIT.has(field)) continue;
    const [path, is, key] = [paths[0] ? `${paths[0]}.${field}` : field, filled.get(field), KEYS.get(field)];
    if (is === undefined) {
      filled.set(field, was);
      filling.onTaken(path, paths);
    } else if (key && Array.isArray(was) && Array.isArray(is)) {
      filled.set(field, fillList([was, is], [path, ...paths], key, filling));
    } else if (is === asObject(is) && !WHOLE.has(field)) {
      filled.set(field, fillObject([was, is], [path, ...paths], filling));
    }
  }
  return Object.fromEntries(filled);
}

/** Returns a record or a label without its word on the position, if the `later` one gives or withdraws a position. */
export function yieldPosition<T extends Label>(earlier: T, later: Label): T {
  if (!later.location && !later.noLocation) return earlier;
  return compact({ ...earlier, location: undefined, noLocation: undefined });
}

/**
 * Returns `later` with what only `earlier` has, each piece listed in `carried` with the time at which it was read.
 * Once filled from a whole read it is whole itself, or the result would depend on how a series of dumps is grouped.
 * After a whole read, only values are filled in: an interface or address that it lacks is really gone.
 */
export function carryOver(earlier: OkRecord, later: OkRecord): OkRecord {
  const marks = new Map(Object.entries(earlier.carried ?? {}));
  const taken = new Map<string, string>();
  const { partial, carried, lastError, ...filled } = fillObject([yieldPosition(earlier, later), later], [], {
    items: isPartial(later),
    onTaken(path, parents) {
      taken.set(path, [path, ...parents].map((each) => marks.get(each)).find(Boolean) ?? earlier.time);
      for (const [inner, time] of marks) {
        if (inner.startsWith(`${path}.`) || inner.startsWith(`${path}[`)) taken.set(inner, time);
      }
    },
  }) as OkRecord;
  const all = [...Object.entries(carried ?? {}), ...taken].sort(([a], [b]) => a < b ? -1 : 1);
  return {
    ...filled,
    ...isPartial(earlier) ? partial !== undefined && { partial } : { partial: false },
    ...all.length > 0 && { carried: Object.fromEntries(all) },
    ...lastError && { lastError },
  };
}

/** Returns the record without the readings, such as uptime and signal, that an earlier visit gave. */
export function withoutCarriedReadings(record: OkRecord): OkRecord {
  const { carried } = record;
  if (!carried) return record;
  const fresh = <T>(value: T, ...paths: string[]): T | undefined =>
    paths.some((path) => carried[path]) ? undefined : value;
  return compact({
    ...record,
    uptime: fresh(record.uptime, "uptime"),
    load: fresh(record.load, "load"),
    memory: fresh(record.memory, "memory"),
    peers: fresh(record.peers, "peers"),
    interfaces: record.interfaces.map((iface) => {
      const [path, { wlan }] = [`interfaces[${iface.name}]`, iface];
      const level = (name: "signal" | "noise") =>
        fresh(wlan?.[name], path, `${path}.wlan`, `${path}.wlan.${name}`);
      return wlan
        ? { ...iface, wlan: compact({ ...wlan, signal: level("signal"), noise: level("noise") }) }
        : iface;
    }),
  });
}
