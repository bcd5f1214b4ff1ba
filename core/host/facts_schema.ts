/** The shape of what a plugin's `read` returns. */
import * as v from "valibot";
import { isIp } from "../model/address.ts";
import type { Facts } from "../plugin.ts";

const Text = v.nullish(v.string());
const Quantity = v.nullish(v.union([v.number(), v.string(), v.nan()]));
const Flag = v.nullish(v.boolean());
const Name = v.pipe(v.string(), v.check((name) => name.trim() !== "", "a name"));

/** A plugin may have a field of this name from before it had a meaning, so another shape is left out and no error. */
function lenient<S extends v.GenericSchema>(schema: S) {
  return v.fallback(v.nullish(schema), undefined);
}

const Reading = lenient(Quantity);
const Word = lenient(Text);

const Peer = v.object({
  address: lenient(v.pipe(v.string(), v.check((ip) => ip.trim() === "" || isIp(ip), "an IP address"))),
  hostname: Word,
  interface: Word,
  type: Word,
  lq: Reading,
  nlq: Reading,
  signal: Reading,
  noise: Reading,
  txRate: Reading,
  rxRate: Reading,
});

const Firmware = v.object({ type: Name, version: Quantity, name: Word, year: Reading });

export const NameplateSchema = lenient(v.object({ firmware: lenient(Firmware), hostname: Word }));

export const FactsSchema: v.GenericSchema<unknown, Facts> = v.object({
  firmware: Firmware,
  hostname: Text,
  model: Text,
  location: v.nullish(v.object({ latitude: Quantity, longitude: Quantity })),
  gateway: lenient(Flag),
  followPeers: lenient(Flag),
  uptime: Reading,
  load: Reading,
  memory: lenient(v.object({ total: Reading, free: Reading })),
  interfaces: v.nullish(v.array(v.object({
    name: Name,
    index: Quantity,
    up: Flag,
    mac: Text,
    mtu: Quantity,
    linkType: Text,
    linkBroadcast: Text,
    qdisc: Text,
    qlen: Quantity,
    wireless: Flag,
    addresses: v.nullish(v.array(v.object({
      ip: v.pipe(v.string(), v.check((ip) => isIp(ip.split("/", 1)[0]), "an IP address")),
      prefix: Quantity,
      broadcast: Text,
      scope: Text,
    }))),
    wlan: v.nullish(v.object({
      ssid: Text,
      mode: Text,
      channel: Quantity,
      frequency: Quantity,
      bssid: Text,
      signal: Quantity,
      noise: Quantity,
      txPower: Reading,
      width: Reading,
    })),
  }))),
  peers: lenient(v.array(Peer)),
  extra: lenient(v.record(v.string(), lenient(v.union([v.string(), v.number(), v.boolean()])))),
  warnings: v.optional(v.array(v.string())),
});
