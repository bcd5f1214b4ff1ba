/** A record as the objects that ff-spider would have made of it. */
import { isIpv6 } from "../../model/address.ts";
import { errorTag, ipsOf, UNKNOWN_VERSION, wlanClass } from "../../model/ff_spider.ts";
import type { Address, Failure, Interface, OkRecord, Wlan } from "../../model/types.ts";
import { Container, Global, Instance, type Value } from "./python.ts";

export type Attributes = Record<string, Value | undefined>;

const CLASSES = {
  Guess: new Global("ff_spider.parser", "Guess"),
  Interface: new Global("ff_spider.common", "Interface"),
  Inet4: new Global("ff_spider.common", "Inet4"),
  Inet6: new Global("ff_spider.common", "Inet6"),
  Net_Link: new Global("ff_spider.common", "Net_Link"),
  WLAN_Config: new Global("ff_spider.common", "WLAN_Config"),
  WLAN_Config_Freifunk: new Global("ff_spider.freifunk", "WLAN_Config_Freifunk"),
  datetime: new Global("datetime", "datetime"),
  OrderedDict: new Global("collections", "OrderedDict"),
  // Python 3 finds `builtins` under its old name.
  ValueError: new Global("__builtin__", "ValueError"),
  Exception: new Global("__builtin__", "Exception"),
};

const DATETIME_RANGE = [Date.parse("0001-01-01T00:00:00Z"), Date.parse("9999-12-31T23:59:59Z")] as const;

/** What the value will be once it is read back: UTF-8 has no half of a surrogate pair. */
function storable(value: Value | undefined): Value {
  return typeof value === "string" ? value.toWellFormed() : value ?? null;
}

/** A dict of these keys and values. What is undefined becomes None. */
export function dict(entries: [Value, Value | undefined][]): Container {
  return new Container("dict", entries.flat().map(storable));
}

function object(name: keyof typeof CLASSES, attributes: Attributes, args: Value[] = []): Instance {
  const instance = new Instance(CLASSES[name], args);
  instance.state = dict(Object.entries(attributes));
  return instance;
}

function datetime(time: string): Instance {
  const date = new Date(Math.min(Math.max(Date.parse(time), DATETIME_RANGE[0]), DATETIME_RANGE[1]));
  // Python's own packed form is a byte string, which cannot be written for Python 2 and 3 at once.
  return new Instance(CLASSES.datetime, date.toISOString().split(/\D/, 6).map(Number));
}

function wlanAttributes({ ssid, mode, channel, bssid, signal, noise }: Wlan): Attributes {
  return {
    ssid,
    // FunkFeuer's converter fails on a mode that it does not know, and on a channel that is no integer.
    mode: mode === "Mesh" ? undefined : mode,
    channel: Number.isSafeInteger(channel) ? String(channel) : undefined,
    bssid,
    signal,
    noise,
  };
}

/** FunkFeuer's converter reserves the name `unknown`. It gets an underscore, and so do those that it would then equal. */
function pickledName(name: string): string {
  return /^unknown_*$/.test(name) ? `${name}_` : name;
}

/** The name that an interface had before we wrote it to a pickle. */
export function unpickledName(name: string): string {
  return /^unknown_+$/.test(name) ? name.slice(0, -1) : name;
}

/** An `Interface`. Its addresses, which point back to it, are added to `inets`. */
function interfaceObject(
  iface: Interface,
  { record, position, inets }: { record: OkRecord; position: number; inets: Map<Address, Instance> },
): Instance {
  const { linkType, mac, linkBroadcast, wlan } = iface;
  const name = pickledName(iface.name);
  const instance = new Instance(CLASSES.Interface, []);
  const family = (type: "Inet4" | "Inet6") =>
    new Container(
      "list",
      iface.addresses.filter(({ ip }) => isIpv6(ip) === (type === "Inet6")).map((address) => {
        const { ip, prefix, broadcast, scope } = address;
        const inet = object(type, {
          ip,
          netmask: prefix?.toString(),
          bcast: broadcast,
          scope,
          iface: instance,
        });
        inets.set(address, inet);
        return inet;
      }),
    );
  const hasLink = (linkType ?? mac ?? linkBroadcast) !== undefined;
  instance.state = dict(Object.entries({
    name,
    number: iface.index ?? position,
    mtu: iface.mtu?.toString(),
    qdisc: iface.qdisc,
    qlen: iface.qlen?.toString(),
    link: hasLink ? object("Net_Link", { linktype: linkType, mac, bcast: linkBroadcast }) : null,
    inet4: family("Inet4"),
    inet6: family("Inet6"),
    is_wlan: iface.wireless,
    wlan_info: wlan && object(wlanClass(record), { name, ...wlanAttributes(wlan) }),
  }));
  return instance;
}

/** The `Guess` for a router, with `extras` as further attributes. */
export function guessObject(
  record: OkRecord,
  { address, extras }: { address: string; extras?: Attributes },
): Instance {
  const { type, version = UNKNOWN_VERSION } = record.firmware;
  const inets = new Map<Address, Instance>();
  const interfaces = dict(
    record.interfaces.map((
      iface,
      position,
    ) => [pickledName(iface.name), interfaceObject(iface, { record, position, inets })]),
  );
  const ips = dict(ipsOf(record).map((main) => [inets.get(main) ?? null, true]));
  // An Inet4 hashes by its `ip`: all are complete after `interfaces`, before they become keys of `ips`.
  const rqinfo = dict(Object.entries({ ip: address, version, interfaces, ips }));
  return object("Guess", { type, backend: type, version, time: datetime(record.time), rqinfo, ...extras });
}

/** The tuple for a failure, with `extras` as attributes of its exception. */
export function errorObject({ kind, message }: Failure, extras: Attributes): Container {
  const tag = errorTag(kind);
  const exception = object(tag === "ValueError" ? tag : "Exception", extras, [`${kind}: ${message}`]);
  return new Container("tuple", [tag, exception]);
}

/** An empty dict that has attributes, as only a subclass can. */
export function emptyDictObject(extras: Attributes): Instance {
  return object("OrderedDict", extras, [new Container("list", [])]);
}
