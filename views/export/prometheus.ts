/** Prometheus's text format, for node_exporter's text-file collector: gauges, without timestamps. */
import { isUsable, type MeshLink } from "../../core/graph/links.ts";
import {
  deliveryOf,
  factsOf,
  failureOf,
  firmwareOf,
  isGateway,
  latestVisit,
  type MeshRouter,
  readingsOf,
  ROUTER_STATES,
} from "../../core/mesh/mesh.ts";
import type { OkRecord, Peer, Wlan } from "../../core/model/types.ts";
import { printableLines } from "../../core/text/format.ts";
import { INCIDENT_KINDS } from "../../monitor/incidents/incident.ts";
import { extentIn, openIncidents, outagesOf } from "../../monitor/outages.ts";
import type { MeshWithPast } from "../../monitor/past.ts";

type Labels = Record<string, string | number | undefined>;
/** An unknown value gives no line. */
type Sample = [Labels, number | undefined];
type Samples = (mesh: MeshWithPast) => Sample[];

function perRouter(samples: (router: MeshRouter) => Sample[]): Samples {
  return (mesh) =>
    [...mesh.routers.values()].flatMap((router) =>
      samples(router).map(([labels, value]): Sample => [{ node: router.id, ...labels }, value])
    );
}

function perRadio(sample: (wlan: Wlan) => Sample): Samples {
  return perRouter((router) =>
    (readingsOf(router)?.interfaces ?? []).flatMap(
      ({ name, wlan }): Sample[] => {
        if (!wlan) return [];
        const [labels, value] = sample(wlan);
        return [[{ interface: name, ...labels }, value]];
      },
    )
  );
}

function perReading(value: (record: OkRecord) => number | undefined): Samples {
  return perRouter((router) => {
    const readings = readingsOf(router);
    return readings ? [[{}, value(readings)]] : [];
  });
}

function perPeer(value: (peer: Peer) => number | undefined): Samples {
  return (mesh) =>
    perRouter((router) =>
      (readingsOf(router)?.peers ?? []).flatMap((peer): Sample[] => {
        const name = mesh.byAddress.get(peer.address ?? "")?.id ?? peer.address ?? peer.hostname;
        return name ? [[{ peer: name, interface: peer.interface, type: peer.type }, value(peer)]] : [];
      })
    )(mesh);
}

function perDirection(values: (link: MeshLink) => (number | null | undefined)[]): Samples {
  return (mesh) =>
    mesh.links.flatMap((link): Sample[] => {
      const [there, back] = values(link).map((value) => value === null ? Infinity : value);
      const { source, target } = link;
      return [[{ source, target }, there], [{ source: target, target: source }, back]];
    });
}

function seconds(milliseconds: number | undefined): number | undefined {
  return milliseconds === undefined ? undefined : milliseconds / 1000;
}

const METRICS: Record<string, [help: string, samples: Samples]> = {
  last_visit_timestamp_seconds: [
    "When any router was last visited.",
    (mesh) => [[{}, seconds(latestVisit(mesh))]],
  ],
  last_crawl_timestamp_seconds: [
    "When a history was last added to.",
    ({ past }) => [[{}, seconds(past?.time)]],
  ],
  blackout: [
    "Whether more than half of a history's routers are out of sight.",
    (mesh) => mesh.past ? [[{}, Number(openIncidents(mesh, "blackout").length > 0)]] : [],
  ],
  incidents: [
    "A history's open incidents, by kind.",
    (mesh) => mesh.past ? INCIDENT_KINDS.map((kind) => [{ kind }, openIncidents(mesh, kind).length]) : [],
  ],
  link_lost: [
    "A lasting link that is gone while both ends are up; always 1.",
    (mesh) =>
      openIncidents(mesh, "link-lost").flatMap((incident) => extentIn(mesh, incident).links).map((
        [source, target],
      ) => [{ source, target }, 1]),
  ],
  outage_routers: [
    "How many routers went together, by the first that had a link to the rest.",
    (mesh) => outagesOf(mesh).map(({ routers }) => [{ node: routers[0] }, routers.length]),
  ],
  nodes: ["Routers, by state.", (mesh) => {
    const states = Array.from(mesh.routers.values(), ({ state }) => state);
    return ROUTER_STATES.map((state) => [{ state }, states.filter((each) => each === state).length]);
  }],
  links: ["Pairs of neighbours, by whether their link carries traffic.", ({ hasTopology, links }) => {
    const usable = links.filter(isUsable).length;
    return hasTopology ? [[{ state: "usable" }, usable], [{ state: "infinite" }, links.length - usable]] : [];
  }],
  node_up: [
    "Whether the router is not gone, and its last visit read it.",
    perRouter(({ state }) => state === "unvisited" ? [] : [[{}, Number(state === "ok")]]),
  ],
  node_gone: [
    "Whether the router has lost its path.",
    perRouter(({ state, inTopology }) => inTopology || state === "gone" ? [[{}, Number(!inTopology)]] : []),
  ],
  node_last_seen_timestamp_seconds: [
    "When the router was last up.",
    perRouter(({ lastSeen }) => lastSeen ? [[{}, seconds(Date.parse(lastSeen))]] : []),
  ],
  node_error: [
    "Why the last visit failed; always 1.",
    perRouter((router) =>
      router.state === "gone" ? [] : [[{ kind: failureOf(router)?.kind }, failureOf(router) && 1]]
    ),
  ],
  node_info: [
    "What the router is; always 1.",
    perRouter((router) => {
      const { hostname, site } = router;
      const [firmware, model] = [firmwareOf(router), factsOf(router)?.model];
      const labels = { hostname, site, firmware: firmware?.type, version: firmware?.version, model };
      return firmware || hostname || site ? [[labels, 1]] : [];
    }),
  ],
  node_firmware_year: [
    "The year of the firmware's release.",
    perRouter((router) => [[{ name: firmwareOf(router)?.name }, firmwareOf(router)?.year]]),
  ],
  node_uptime_seconds: ["The router's uptime at its last visit.", perReading(({ uptime }) => uptime)],
  node_load1: ["The router's one-minute load average.", perReading(({ load }) => load)],
  node_memory_total_bytes: ["The router's memory.", perReading(({ memory }) => memory?.total)],
  node_memory_free_bytes: ["The router's free memory.", perReading(({ memory }) => memory?.free)],
  node_last_read_timestamp_seconds: [
    "When the router was last read.",
    perRouter(({ record }) => record?.status === "ok" ? [[{}, seconds(Date.parse(record.time))]] : []),
  ],
  node_neighbours: [
    "The router's usable links.",
    perRouter(({ inTopology, links }) => inTopology ? [[{}, links.filter(isUsable).length]] : []),
  ],
  node_gateway: [
    "Whether the router announces a default route.",
    perRouter((router) => router.inTopology ? [[{}, Number(isGateway(router))]] : []),
  ],
  wlan_info: [
    "A radio's settings; always 1.",
    perRadio(({ ssid, mode, channel, bssid }) => [{ ssid, mode, channel, bssid }, 1]),
  ],
  wlan_signal_dbm: ["A radio's signal level.", perRadio(({ signal }) => [{}, signal])],
  wlan_noise_dbm: ["A radio's noise level.", perRadio(({ noise }) => [{}, noise])],
  wlan_tx_power_dbm: ["A radio's transmit power.", perRadio(({ txPower }) => [{}, txPower])],
  wlan_width_mhz: ["A radio's channel width.", perRadio(({ width }) => [{}, width])],
  peer_signal_dbm: ["The level at which the router hears a neighbour.", perPeer(({ signal }) => signal)],
  peer_noise_dbm: ["The noise beside that signal.", perPeer(({ noise }) => noise)],
  peer_tx_rate_mbps: ["The rate at which the router sends to a neighbour.", perPeer(({ txRate }) => txRate)],
  peer_rx_rate_mbps: ["The rate at which it receives from a neighbour.", perPeer(({ rxRate }) => rxRate)],
  link_cost: [
    "The cost that source reports for its link to target.",
    perDirection(({ forward, reverse }) => [forward?.cost, reverse?.cost]),
  ],
  link_delivery_ratio: [
    "The share of source's packets that target receives.",
    perDirection((link) => [deliveryOf(link).toTarget, deliveryOf(link).toSource]),
  ],
};

function formatLabels(labels: Labels): string {
  const pairs = Object.entries(labels).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return `${name}="${
      printableLines(String(value).toWellFormed()).replace(/[\\"]/g, "\\$&").replaceAll("\n", "\\n")
    }"`;
  });
  return pairs.length > 0 ? `{${pairs.join(",")}}` : "";
}

/** Returns the mesh as metrics named `olsr_spider_*`. */
export function toPrometheus(mesh: MeshWithPast): string {
  return Object.entries(METRICS).map(([suffix, [help, samples]]) => {
    const name = `olsr_spider_${suffix}`;
    // One repeated series, as from two interfaces of one name, would make the collector report an error.
    const series = new Map<string, string>();
    for (const [labels, value] of samples(mesh)) {
      if (value !== undefined) series.set(formatLabels(labels), value === Infinity ? "+Inf" : String(value));
    }
    const lines = Array.from(series, ([labels, value]) => `${name}${labels} ${value}\n`).join("");
    return lines && `# HELP ${name} ${help}\n# TYPE ${name} gauge\n${lines}`;
  }).join("");
}
