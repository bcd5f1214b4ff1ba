/** The differences between a record and the `expected.json` of its recording. */
import { addressKind, isIpv6 } from "../model/address.ts";
import { asArray, asObject, asText } from "../model/values.ts";
import { shorten, toJson } from "../text/format.ts";

/** The field by which the items of a list are paired. */
const KEYS = new Map([["interfaces", "name"], ["addresses", "ip"]]);

interface Place {
  path: string;
  exact: boolean;
}

function show(value: unknown): string {
  return value === undefined ? "nothing" : shorten(toJson(value), 200);
}

function isObject(value: unknown): boolean {
  return value === asObject(value);
}

/** Lists whose items have a key compare as objects, so that their order does not count. */
function keyed(field: string, value: unknown): unknown {
  const key = KEYS.get(field);
  if (!key || !Array.isArray(value)) return value;
  return Object.fromEntries(value.map((item) => [`[${asText(asObject(item)[key])}]`, item]));
}

function* walk([expected, actual]: [unknown, unknown], { path, exact }: Place): Generator<string> {
  if (!isObject(expected) || !isObject(actual)) {
    if (toJson([expected]) !== toJson([actual])) {
      yield `${path}: expected ${show(expected)}, got ${show(actual)}`;
    }
    return;
  }
  const [want, got] = [asObject(expected), asObject(actual)];
  for (const field of new Set([...Object.keys(want), ...exact ? Object.keys(got) : []])) {
    const inner = path === "" || field.startsWith("[") ? path + field : `${path}.${field}`;
    if (inner === "time") continue;
    yield* walk([keyed(field, want[field]), keyed(field, got[field])], { path: inner, exact });
  }
}

function addressesOf(record: unknown): string[] {
  return asArray(asObject(record).interfaces).flatMap((iface) => asArray(asObject(iface).addresses))
    .flatMap((address) => asText(asObject(address).ip) ?? []);
}

/**
 * A line for each difference. `expected` may leave facts out, unless `exact` is set. An address that it does not list
 * is a difference all the same (but for the node's own, and IPv6 link-local ones): it is most likely a neighbour's.
 */
export function differences(
  expected: unknown,
  { actual, address, exact }: { actual: unknown; address: string; exact: boolean },
): string[] {
  const lines = [...walk([expected, actual], { path: "", exact })];
  if (exact) return lines;
  const known = new Set([address, ...addressesOf(expected)]);
  const extra = addressesOf(actual).filter((ip) =>
    !known.has(ip) && !(isIpv6(ip) && addressKind(ip) === "link-local")
  );
  return [...lines, ...extra.map((ip) => `interfaces: the address ${ip} is not expected`)];
}
