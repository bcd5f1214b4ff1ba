/** Prometheus's text format, for node_exporter's text-file collector: gauges, without timestamps. */
import {
  deliveryOf,
  factsOf,
  failureOf,
  isGateway,
  isUsable,
  latestVisit,
  type Mesh,
  type MeshLink,
  type MeshRouter,
  ROUTER_STATES,
  stateOf,
} from "../../core/mesh/mesh.ts";
import type { Wlan } from "../../core/model/types.ts";
import { printableLines } from "../../core/text/format.ts";

type Labels = Record<string, string | number | undefined>;
/** An unknown value gives no line. */
type Sample = [Labels, number | undefined];
type Samples = (mesh: Mesh) => Sample[];

function perRouter(samples: (router: MeshRouter) => Sample[]): Samples {
  return (mesh) =>
    [...mesh.routers.values()].flatMap((router) =>
      samples(router).map(([labels, value]): Sample => [{ node: router.id, ...labels }, value])
    );
}

/** What a failing router's radio last measured is no longer true. */
function perRadio(sample: (wlan: Wlan) => Sample): Samples {
  return perRouter((router) =>
    (stateOf(router) === "ok" ? factsOf(router)?.interfaces ?? [] : []).flatMap(
      ({ name, wlan }): Sample[] => {
        if (!wlan) return [];
        const [labels, value] = sample(wlan);
        return [[{ interface: name, ...labels }, value]];
      },
    )
  );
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
  nodes: ["Routers, by how their last visit went.", (mesh) => {
    const states = Array.from(mesh.routers.values(), stateOf);
    return ROUTER_STATES.map((state) => [{ state }, states.filter((each) => each === state).length]);
  }],
  links: ["Pairs of neighbours, by whether their link carries traffic.", ({ hasTopology, links }) => {
    const usable = links.filter(isUsable).length;
    return hasTopology ? [[{ state: "usable" }, usable], [{ state: "infinite" }, links.length - usable]] : [];
  }],
  node_up: [
    "Whether the last visit read the router.",
    perRouter((router) => router.record ? [[{}, Number(stateOf(router) === "ok")]] : []),
  ],
  node_error: [
    "Why the last visit failed; always 1.",
    perRouter((router) => [[{ kind: failureOf(router)?.kind }, failureOf(router) && 1]]),
  ],
  node_info: [
    "What the router is; always 1.",
    perRouter((router) => {
      const { hostname, firmware, model } = factsOf(router) ?? {};
      return [[{ hostname, firmware: firmware?.type, version: firmware?.version, model }, firmware && 1]];
    }),
  ],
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
export function toPrometheus(mesh: Mesh): string {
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
