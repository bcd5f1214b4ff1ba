/** Meshes to make reports of. Every address is from a range set aside for documentation or benchmarks. */
import { mergeInto } from "../../core/merge/dumps.ts";
import { meshOf } from "../../core/mesh/build.ts";
import type { Dump, ErrorKind, Link, NodeRecord, OkRecord } from "../../core/model/types.ts";
import { pageData } from "../../web/data/mod.ts";
import { htmlReport } from "../../web/mod.ts";
import type { PageOptions } from "../../web/options.ts";

export const NOW = new Date("2026-12-20T06:00:00Z");
const TIME = "2026-12-20T05:00:00Z";

/** The data of a dump's page. */
export function dataOf(dump: Dump, options?: PageOptions) {
  return pageData(meshOf(dump), { check: { now: NOW }, ...options });
}

/** A dump's page. */
export function reportOf(dump: Dump, options?: PageOptions) {
  return htmlReport(meshOf(dump), { check: { now: NOW }, ...options });
}

/** A router that was read. */
export function read(facts: Partial<OkRecord> = {}): OkRecord {
  return {
    status: "ok",
    time: TIME,
    firmware: { type: "Freifunk", version: "1.7.4" },
    interfaces: [],
    ...facts,
  };
}

/** A router that was not. */
export function failed(kind: ErrorKind, message = "no reply within 180 s"): NodeRecord {
  return { status: "error", time: TIME, error: { kind, message } };
}

/** A dump of these links and records. */
export function dumpOf(links: Link[], nodes: Record<string, NodeRecord> = {}): Required<Dump> {
  return { topology: { links, aliases: {}, networks: [] }, nodes: new Map(Object.entries(nodes)) };
}

/** A link between two hosts of 192.0.2.0/24. */
export function link([from, to]: [number, number], rest: Partial<Link> = { cost: 1 }): Link {
  return { lastHop: `192.0.2.${from}`, destination: `192.0.2.${to}`, ...rest };
}

/** Nine routers: every state and grade of link, a gateway, an alias, a split-off pair and a lone node. */
export function smallMesh(): Dump {
  const radio = (channel: number) => ({ name: "wlan0", addresses: [], wlan: { ssid: "mesh", channel } });
  const dump = dumpOf([
    link([1, 2], { lq: 1, nlq: 0.8, cost: 1.25 }),
    link([1, 3], { lq: 0.6, nlq: 0.6, cost: 2.78 }),
    link([2, 3], { lq: 0.4, nlq: 0.5, cost: 5 }),
    link([3, 4], { lq: 0.2, nlq: 0.25, cost: 20 }),
    link([2, 5], { lq: 0, nlq: 0.5, cost: null }),
    link([1, 5]),
    link([1, 10]),
    link([20, 21]),
  ], {
    "192.0.2.1": read({
      hostname: "tower",
      model: "WRT54GL",
      location: { latitude: 48.21, longitude: 16.37 },
      warnings: ["/cgi-bin-status.html answered 500"],
      interfaces: [{
        name: "eth1",
        mac: "02:00:00:aa:bb:01",
        mtu: 1500,
        wireless: true,
        addresses: [{ ip: "192.0.2.1", prefix: 24 }, { ip: "2001:db8::1", prefix: 64 }],
        wlan: {
          ssid: "backbone",
          mode: "Ad_Hoc",
          channel: 4,
          bssid: "02:ca:ff:ee:ba:be",
          signal: -60,
          noise: -95,
        },
      }],
    }),
    "192.0.2.2": read({
      hostname: "bakery",
      location: { latitude: 48.2, longitude: 16.39 },
      interfaces: [radio(4)],
    }),
    "192.0.2.3": read({
      hostname: "school",
      firmware: { type: "Backfire", version: "10.03.1" },
      location: { latitude: 48.19, longitude: 16.36 },
      interfaces: [radio(36)],
    }),
    "192.0.2.4": read({
      hostname: "mill",
      firmware: { type: "OLSR" },
      time: "2026-11-01T05:00:00Z",
      lastError: { kind: "unreachable", message: "no route to the host", time: TIME },
    }),
    "192.0.2.5": failed("timeout"),
    "192.0.2.20": failed("login-required", "the start page asks for a password"),
    "192.0.2.21": failed("timeout"),
    "192.0.2.30": read({ hostname: "shed" }),
  });
  dump.topology.aliases["192.0.2.1"] = ["198.51.100.1"];
  dump.topology.networks.push({ network: "0.0.0.0/0", gateway: "192.0.2.1" });
  return dump;
}

/**
 * A ring of four with a gateway, and the chain tower - hill - farm - barn hanging on it. The routers give their
 * readings; gate and market have a tunnel, and barn has no position. `without` are the hosts that are off.
 */
export function chainMesh({ time = TIME, without = [] as number[], lq = 0.9 } = {}): Dump {
  const names = ["gate", "school", "tower", "market", "hill", "farm", "barn"];
  const pairs = ([[1, 2], [2, 3], [3, 4], [1, 4], [3, 5], [5, 6], [6, 7]] as [number, number][])
    .filter((pair) => !pair.some((host) => without.includes(host)));
  const places = [[0, 0], [1, 1], [0, 2], [-1, 1], [0, 3], [0, 4]];
  const rows = pairs.flatMap(([a, b]) => {
    const [there, back] = a === 3 && b === 5 ? [lq, 0.5] : a === 1 && b === 4 ? [0.8, 0.8] : [1, 1];
    const cost = Number((1 / there / back).toFixed(3));
    return [link([a, b], { lq: back, nlq: there, cost }), link([b, a], { lq: there, nlq: back, cost })];
  });
  const peersOf = (host: number) =>
    pairs.filter((pair) => pair.includes(host)).map(([a, b]) => ({
      address: `192.0.2.${a + b - host}`,
      ...a === 1 && b === 4 ? { type: "tunnel" as const } : {
        type: "radio" as const,
        interface: "wlan0",
        signal: -60 - host,
        noise: -95,
        txRate: 54,
        rxRate: 48,
      },
    }));
  const records = names.map((hostname, place) => [
    `192.0.2.${place + 1}`,
    read({
      time,
      hostname,
      firmware: hostname === "hill"
        ? { type: "AREDN", version: "3.25.5.1" }
        : { type: "LuCI", version: "OpenWrt 23.05.5" },
      location: places[place] &&
        { latitude: 48.2 + places[place][0] / 100, longitude: 16.3 + places[place][1] / 100 },
      uptime: Date.parse(time) / 1000 - Date.parse("2026-10-01T00:00:00Z") / 1000,
      load: 0.25,
      memory: { total: 64 * 2 ** 20, free: 24 * 2 ** 20 },
      interfaces: [{
        name: "wlan0",
        addresses: [],
        wlan: { channel: place < 2 ? 13 : 1, txPower: 17, width: 20 },
      }],
      peers: peersOf(place + 1),
      extra: { antenna: "dish" },
    }),
  ]).filter((_, place) => !without.includes(place + 1));
  const dump = dumpOf(rows, Object.fromEntries(records));
  dump.topology.networks.push({ network: "0.0.0.0/0", gateway: "192.0.2.1" });
  return { ...dump, time };
}

/** The same, a day after hill has died, with farm and barn behind it. */
export function outageMesh(): Dump {
  const dump = chainMesh({ time: "2026-12-19T05:00:00Z" });
  mergeInto(dump, chainMesh({ without: [5, 6, 7] }));
  return dump;
}

export const MARKUP = `</script><!--<script><img src=//192.0.2.9/x onerror=alert(1)>"'&amp;{{ script }}$&`;

/** A mesh with markup in every text that a router or a topology file can choose. */
export function markupMesh(): Dump {
  const dump = dumpOf(
    [link([1, 2]), link([2, 3]), { lastHop: "192.0.2.1", destination: MARKUP, cost: null }],
    {
      "192.0.2.1": read({
        hostname: MARKUP,
        model: MARKUP,
        firmware: { type: MARKUP, version: MARKUP },
        warnings: [MARKUP],
        interfaces: [{ name: MARKUP, addresses: [], wlan: { ssid: MARKUP, channel: 1 } }],
      }),
      "192.0.2.2": failed("parse", MARKUP),
      "192.0.2.3": read({
        hostname: "w".repeat(500),
        firmware: { type: "__proto__", version: "\u202eevil" },
      }),
    },
  );
  dump.topology.metric = MARKUP;
  return dump;
}

const FIRMWARES = [
  ["LuCI", "23.05.5"],
  ["LuCI", "23.05.5"],
  ["LuCI", "23.05.5"],
  ["LuCI", "22.03.7"],
  ["Backfire", "18.06.9"],
  ["Backfire", "10.03.1"],
  ["AREDN", "3.25.5.1"],
  ["Freifunk", "1.7.4"],
  ["Router_OS", "5.6.15"],
] as const;
const ERRORS = [
  "timeout",
  "timeout",
  "timeout",
  "unreachable",
  "login-required",
  "unknown-firmware",
] as const;
const PLACES = ["tower", "school", "mill", "hill", "harbour", "market", "depot", "park", "bridge", "library"];

/** A town's mesh, the same each time: it grows outwards from roof to roof, with links to what is near. */
export function townMesh(size: number): Dump {
  let seed = 11;
  const chance = () => (seed = seed * 48271 % 0x7fffffff) / 0x7fffffff;
  const pick = <T>(items: readonly T[]): T => items[Math.floor(chance() * items.length)]!;
  const dump = dumpOf([]);
  const roofs: { id: string; x: number; y: number; near: number[] }[] = [];
  const hubs: number[] = [];

  for (let i = 0; i < size; i++) {
    const id = size < 255 ? `192.0.2.${i + 1}` : `198.18.${Math.floor(i / 250)}.${i % 250 + 1}`;
    const isHub = i < 3 || chance() < 0.14;
    const parent = i === 0 ? undefined : chance() < 0.7 ? pick(hubs) : Math.floor(chance() * i);
    const from = roofs[parent ?? 0] ?? { x: 0, y: 0, near: [] };
    const reach = isHub ? 0.05 : 0.016;
    const near = new Set(parent === undefined ? [] : [parent]);
    while (from.near.length > 0 && chance() < (isHub ? 0.7 : 0.35)) near.add(pick(from.near));
    const roof = {
      id,
      x: from.x + (chance() - 0.5) * reach * 2,
      y: from.y + (chance() - 0.5) * reach,
      near: [...near],
    };
    roofs.push(roof);
    if (isHub) hubs.push(i);
    for (const other of near) {
      roofs[other]!.near.push(i);
      const [lq, nlq] = [1 - 0.85 * chance() ** 7, 1 - 0.85 * chance() ** 7];
      const cost = chance() < 0.015 ? null : 1 / (lq * nlq);
      dump.topology.links.push({ lastHop: id, destination: roofs[other]!.id, lq, nlq, cost });
    }
    if (isHub && chance() < 0.15) dump.topology.networks.push({ network: "0.0.0.0/0", gateway: id });

    const [type, version] = pick(FIRMWARES);
    const channel = pick([1, 4, 4, 4, 11, 36, 36, 100]);
    const tail = i.toString(16).padStart(4, "0").replace(/^(..)/, "$1:");
    const record = read({
      hostname: `${pick(PLACES)}-${i + 1}`,
      firmware: { type, version },
      model: pick(["NanoStation M5", "TL-WR841N", "WRT54GL", "CPE510"]),
      location: chance() < 0.8
        ? { latitude: Number((48.2 + roof.y).toFixed(4)), longitude: Number((16.3 + roof.x).toFixed(4)) }
        : undefined,
      interfaces: [{
        name: "wlan0",
        mac: `02:00:00:00:${tail}`,
        mtu: 1500,
        wireless: true,
        addresses: [{ ip: id, prefix: size < 255 ? 24 : 16 }],
        wlan: { ssid: `mesh-ch${channel}`, mode: "Ad_Hoc", channel, bssid: "02:ca:ff:ee:ba:be", signal: -62 },
      }],
    });
    dump.nodes.set(id, !isHub && chance() < 0.1 ? failed(pick(ERRORS)) : record);
  }
  return dump;
}
