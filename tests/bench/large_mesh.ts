/** A made-up mesh of 1,000 routers and 2,500 pairs, whose figures jitter and in which a little goes wrong. */
import { timestamp } from "../../core/model/types.ts";

let state = 1;
const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
const below = (limit: number) => Math.floor(random() * limit);
const round = (value: number) => Number(value.toFixed(3));

export const ROUTERS = Array.from({ length: 1000 }, (_, n) => `198.18.${Math.floor(n / 250)}.${n % 250 + 1}`);
export const START = Date.parse("2025-01-01T03:00:00Z");

/** A tree, and shortcuts among the first half. */
const PAIRS = new Map(ROUTERS.slice(1).map((_, n) => [n + 1, below(n + 1)]).map((pair) => [`${pair}`, pair]));
while (PAIRS.size < 2500) {
  const pair = [below(500), below(500)].sort((a, b) => b - a);
  if (pair[0] !== pair[1]) PAIRS.set(`${pair}`, pair);
}
const QUALITY = Array.from(PAIRS, () => 0.7 + 0.3 * random());

/** Each day another leaf is off, and each of a link's ends has its own figures. */
export function topologyAt(time: number) {
  const off = 999 - Math.floor(time / 86_400_000) % 20;
  const links = [...PAIRS.values()].flatMap((pair, n) =>
    pair.includes(off) ? [] : [pair, pair.toReversed()].map(([from, to]) => {
      const [lq, nlq] = [0, 1].map(() => round(QUALITY[n] * (1 - 0.08 * random())));
      return { lastHop: ROUTERS[from], destination: ROUTERS[to], lq, nlq, cost: round(1 / (lq * nlq)) };
    })
  );
  return { links, aliases: {}, networks: [{ network: "0.0.0.0/0", gateway: ROUTERS[0] }] };
}

/** What router `n` shows. Each is upgraded once a year, and with `peers` it reports two neighbours and its load. */
export function factsAt(n: number, time: number, { peers = false } = {}) {
  const mac = (port) =>
    `02:00:00:${[n >> 8, n & 255, port].map((byte) => byte.toString(16).padStart(2, "0")).join(":")}`;
  const wlan = {
    ssid: "mesh.example.net",
    mode: "Ad_Hoc",
    channel: [1, 6, 13][n % 3],
    signal: -60 - below(8),
    noise: -95,
  };
  return {
    firmware: {
      type: "Backfire",
      version: time > START + n * 0.365 * 86_400_000 ? "OpenWrt 21.02.3" : "OpenWrt 18.06.4",
    },
    hostname: `roof-${n}`,
    model: "Example AP 2",
    location: { latitude: round(48.1 + n * 37 % 200 / 1000), longitude: round(16.2 + n * 91 % 301 / 1000) },
    uptime: Math.round((time - START) / 1000) + 3600 * n,
    interfaces: [
      { name: "wlan0", mac: mac(0), wireless: true, addresses: [{ ip: ROUTERS[n], prefix: 16 }], wlan },
      { name: "br-lan", mac: mac(1), wireless: false, addresses: [{ ip: "172.31.1.1", prefix: 24 }] },
    ],
    ...peers && {
      load: below(100) / 100,
      memory: { total: 64e6, free: 2e7 + below(1e6) },
      peers: [1, 2].map((step) => ({
        address: ROUTERS[(n + step) % 1000],
        type: "radio",
        signal: -60 - below(20),
        noise: -95,
        txRate: below(300),
      })),
    },
  };
}

/** A crawl at `time` of the routers for which `isDue` holds. One visit in twenty times out. */
export function crawlAt(time: number, { isDue = (_: number) => true, peers = false } = {}) {
  const topology = topologyAt(time);
  const named = new Set(topology.links.map(({ lastHop }) => lastHop));
  const visit = (n: number) =>
    random() < 0.05
      ? {
        status: "error",
        time: timestamp(time),
        error: { kind: "timeout", message: "not done within 180 s" },
      }
      : { status: "ok", time: timestamp(time), ...factsAt(n, time, { peers }) };
  const nodes = new Map(
    ROUTERS.flatMap((address, n) => named.has(address) && isDue(n) ? [[address, visit(n)]] : []),
  );
  return { time: timestamp(time), topology, nodes };
}
