/** Random dumps, for property tests. */
import fc from "fast-check";
import { normaliseFacts } from "../../core/host/normalise.ts";
import { normaliseIp } from "../../core/model/address.ts";
import { ERROR_RANKS, timestamp } from "../../core/model/types.ts";

export const SEEDED = { seed: 20261220, numRuns: 200 };

const plain = <T>(value: T): T => JSON.parse(JSON.stringify(value));
const text = fc.oneof(fc.string({ maxLength: 12 }), fc.string({ unit: "binary", maxLength: 6 }));
const name = text.filter((value) => value.trim() !== "");
const ip = fc.oneof(fc.ipV4(), fc.ipV6()).map(normaliseIp).filter(Boolean);
const mac = fc.uint8Array({ minLength: 6, maxLength: 6 })
  .map((bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(":"));
const time = fc.date({ min: new Date("2005-01-01"), max: new Date("2040-01-01"), noInvalidDate: true }).map(
  timestamp,
);
const failure = { kind: fc.constantFrom(...Object.keys(ERROR_RANKS)), message: text };
const some = (model, requiredKeys = []) => fc.record(model, { requiredKeys });

/** Few addresses, so that dumps overlap. */
export const address = fc.constantFrom("192.0.2.1", "192.0.2.2", "192.0.2.10", "198.51.100.7", "2001:db8::1");

const router = some({
  firmware: some({ type: fc.constantFrom("Freifunk", "Backfire", "OLSR", "AREDN"), version: text }, ["type"]),
  hostname: text,
  model: text,
  location: fc.record({
    latitude: fc.double({ min: -90, max: 90 }),
    longitude: fc.double({ min: -180, max: 180 }),
  }),
  warnings: fc.array(text, { maxLength: 2 }),
  interfaces: fc.array(
    some({
      name,
      index: fc.nat(50),
      up: fc.boolean(),
      mac,
      mtu: fc.integer({ min: 576, max: 9000 }),
      wireless: fc.boolean(),
      addresses: fc.array(some({ ip, prefix: fc.nat(32), broadcast: fc.ipV4(), scope: text }, ["ip"]), {
        maxLength: 3,
      }),
      wlan: some({
        ssid: text,
        mode: fc.constantFrom("Ad_Hoc", "AP", "Client", "Mesh"),
        channel: fc.integer({ min: -4, max: 180 }),
        bssid: mac,
        signal: fc.integer({ min: -100, max: -1 }),
        noise: fc.integer({ min: -110, max: -1 }),
      }),
    }, ["name"]),
    { maxLength: 3 },
  ),
}, ["firmware"]).map((facts) => normaliseFacts(facts));

const visited = some({ time, lastError: fc.record({ ...failure, time }) }, ["time"]);

export const record = fc.oneof(
  fc.tuple(visited, router).map(([when, facts]) => ({ status: "ok", ...when, ...facts })),
  fc.tuple(visited, fc.record(failure)).map(([when, error]) => ({ status: "error", ...when, error })),
).map(plain);

const share = fc.integer({ min: 0, max: 1000 }).map((n) => n / 1000);

export const topology = fc.record({
  links: fc.array(
    some({
      lastHop: address,
      destination: address,
      lq: share,
      nlq: share,
      cost: fc.option(fc.nat(99).map((n) => n + 1)),
    }, [
      "lastHop",
      "destination",
    ]),
    { maxLength: 4 },
  ),
  aliases: fc.dictionary(address, fc.array(ip, { minLength: 1, maxLength: 2 })),
  networks: fc.array(fc.record({ network: fc.constantFrom("0.0.0.0/0", "10.1.0.0/16"), gateway: address }), {
    maxLength: 2,
  }),
}).map(plain);

export const dump = fc.tuple(fc.option(topology), fc.array(fc.tuple(address, record), { maxLength: 5 }))
  .map(([topology, nodes]) => ({ ...topology && { topology }, nodes: new Map(nodes) }));
