/** The changes between two readings of one router. */
import { addressKind, sortByAddress } from "../model/address.ts";
import { type Interface, isPartial, type Location, type Router } from "../model/types.ts";

/** `old` is null for what was added, and `new` for what was removed. */
export interface Change {
  field:
    | "id"
    | "firmware"
    | "version"
    | "hostname"
    | "model"
    | "location"
    | "address"
    | "network"
    | "mac"
    | "radio"
    | "ssid"
    | "mode"
    | "channel"
    | "bssid";
  interface?: string;
  old: string | number | null;
  new: string | number | null;
}

/** Signal and noise are not here: they differ at every visit. */
type Fields<T> = [Change["field"], (thing: T) => string | number | undefined][];

const ROUTER_FIELDS: Fields<Router> = [
  ["firmware", ({ firmware }) => firmware.type],
  ["version", ({ firmware }) => firmware.version],
  ["hostname", ({ hostname }) => hostname],
  ["model", ({ model }) => model],
];

const INTERFACE_FIELDS: Fields<Interface> = [
  ["mac", ({ mac }) => mac],
  ["ssid", ({ wlan }) => wlan?.ssid],
  ["mode", ({ wlan }) => wlan?.mode],
  ["channel", ({ wlan }) => wlan?.channel],
  ["bssid", ({ wlan }) => wlan?.bssid],
];

/** Degrees; about 50 m, which is more than a GPS receiver wanders. */
const MOVED = 0.0005;

function compare<T>(fields: Fields<T>, [old, now]: [T, T]): Change[] {
  return fields.flatMap(([field, read]) => {
    const [before, after] = [read(old), read(now)];
    return before === undefined || after === undefined || before === after
      ? []
      : { field, old: before, new: after };
  });
}

function locationChanges(old?: Location, now?: Location): Change[] {
  if (!old || !now || Math.hypot(old.latitude - now.latitude, old.longitude - now.longitude) < MOVED) {
    return [];
  }
  return [{
    field: "location",
    old: `${old.latitude}, ${old.longitude}`,
    new: `${now.latitude}, ${now.longitude}`,
  }];
}

/** Whether what the reading lacks is really absent. */
function isComplete(router: Router): boolean {
  return router.interfaces.length > 0 && !isPartial(router);
}

function inOrder({ interfaces }: Router): Interface[] {
  return interfaces.toSorted((a, b) => a.name < b.name ? -1 : Number(a.name > b.name));
}

/** By address, whichever interface has it. Link-local ones follow the MAC, and only some pages show them. */
function addressesOf(router: Router): Map<string, { name: string; prefix?: number; text: string }> {
  return new Map(
    inOrder(router).flatMap(({ name, addresses }) =>
      addresses.filter(({ ip }) => addressKind(ip) !== "link-local")
        .map(({ ip, prefix }) =>
          [ip, { name, prefix, text: prefix === undefined ? ip : `${ip}/${prefix}` }] as const
        )
    ),
  );
}

function addressChanges(old: Router, now: Router): Change[] {
  const [before, after] = [addressesOf(old), addressesOf(now)];
  return sortByAddress(new Set([...before.keys(), ...after.keys()]), (ip) => ip).flatMap((ip) => {
    const [was, is] = [before.get(ip), after.get(ip)];
    const differs = was && is
      ? was.prefix !== undefined && is.prefix !== undefined && was.prefix !== is.prefix
      : isComplete(was ? now : old);
    const change = { interface: (is ?? was)?.name, old: was?.text ?? null, new: is?.text ?? null };
    return differs ? { field: "address", ...change } : [];
  });
}

/** Pairs interfaces by name, or else by address: an upgrade turns ath0 into wlan0. */
function pairInterfaces(old: Router, now: Router): [Interface | undefined, Interface | undefined][] {
  const byName = new Map(old.interfaces.map((each) => [each.name, each]));
  const names = new Set(now.interfaces.map(({ name }) => name));
  const left = new Set(inOrder(old).filter(({ name }) => !names.has(name)));
  const byIp = new Map([...left].flatMap((each) => each.addresses.map(({ ip }) => [ip, each])));
  const pairs = inOrder(now).map((is): [Interface | undefined, Interface] => {
    const was = byName.get(is.name) ??
      is.addresses.map(({ ip }) => byIp.get(ip)).find((it) => it && left.has(it));
    if (was) left.delete(was);
    return [was, is];
  });
  return [...pairs, ...Array.from(left, (was): [Interface, undefined] => [was, undefined])];
}

function describeRadio({ wlan }: Interface): string {
  const { mode, ssid, channel } = wlan ?? {};
  return [mode, ssid && `"${ssid}"`, channel !== undefined && `channel ${channel}`].filter(Boolean).join(" ");
}

function interfaceChanges(old: Router, now: Router): Change[] {
  const [knewRadios, knowsRadios] = [old, now].map((it) =>
    isComplete(it) && it.interfaces.some(({ wlan }) => wlan)
  );
  return pairInterfaces(old, now).flatMap(([was, is]): Change[] => {
    if (was && is) {
      return compare(INTERFACE_FIELDS, [was, is]).map(({ field, ...rest }) => ({
        field,
        interface: is.name,
        ...rest,
      }));
    }
    if (is?.wlan && knewRadios) {
      return [{ field: "radio", interface: is.name, old: null, new: describeRadio(is) }];
    }
    if (was?.wlan && knowsRadios) {
      return [{ field: "radio", interface: was.name, old: describeRadio(was), new: null }];
    }
    return [];
  });
}

/** Returns what differs between two readings, of the facts that both of them show. */
export function changesOf(old: Router, now: Router): Change[] {
  return [
    ...compare(ROUTER_FIELDS, [old, now]),
    ...locationChanges(old.location, now.location),
    ...addressChanges(old, now),
    ...interfaceChanges(old, now),
  ];
}

/** Returns the networks that a router has ceased and begun to announce. */
export function networkChanges(old: string[], now: string[]): Change[] {
  const [before, after] = [new Set(old), new Set(now)];
  return [
    ...old.filter((each) => !after.has(each)).map((each) => ({ old: each, new: null })),
    ...now.filter((each) => !before.has(each)).map((each) => ({ old: null, new: each })),
  ].map((change) => ({ field: "network", ...change }));
}

/** Returns a change for people: `wlan0 channel 4 -> 8`. */
export function describeChange({ field, interface: name, old, new: now }: Change): string {
  const what = name === undefined ? field : `${name} ${field}`;
  if (old === null) return `${what} added: ${now}`;
  if (now === null) return `${what} removed: ${old}`;
  // Blanks at the ends of an SSID matter.
  return field === "ssid" ? `${what} "${old}" -> "${now}"` : `${what} ${old} -> ${now}`;
}
