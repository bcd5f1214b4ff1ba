/** A router for people. */
import { rankAmong } from "../../core/graph/peer_links.ts";
import { isNeighbour } from "../../core/mesh/link_types.ts";
import {
  factsOf,
  formatCost,
  isGateway,
  type Mesh,
  type MeshRouter,
  nameOf,
  readingsOf,
} from "../../core/mesh/mesh.ts";
import { routeOf } from "../../core/mesh/routes.ts";
import type { Peer } from "../../core/model/types.ts";
import { plural, printable } from "../../core/text/format.ts";
import { SEVERITY_STYLES } from "../check/text.ts";
import { describeEvent } from "../events.ts";
import { STATE_STYLES } from "../list.ts";
import { type Column, linesToText, paint, type Screen, type Style, table, wrap } from "../terminal.ts";
import { minuteOf, percent } from "../words.ts";
import { factsInWords } from "./facts.ts";
import type { Portrait } from "./mod.ts";

interface Scene {
  mesh: Mesh;
  router: MeshRouter;
  portrait: Portrait;
  /** What is left of the screen beside a part's indentation. */
  screen: Screen;
}

const MOST_FINDINGS = 8;
const MOST_NAMES = 12;
const LABEL_WIDTH = 12;

/** A column of a value that may be unknown. */
function column<Row, Value>(
  [title, valueOf]: [string, (row: Row) => Value | undefined],
  { format = String, ...more }: Partial<Column<Row>> & { format?(value: Value): string } = {},
): Column<Row> {
  const cell = (row: Row): string | undefined => {
    const value = valueOf(row);
    return value === undefined ? undefined : printable(format(value));
  };
  return { title, cell, ...more };
}

const DBM = { format: (value: number): string => `${value} dBm`, alignRight: true };
const SHARE = { format: percent, alignRight: true };
/** Equally many decimals keep a column of ETX values in line. */
const COST = {
  format: (cost: number | null): string => cost !== null && cost < 1000 ? cost.toFixed(3) : formatCost(cost),
  alignRight: true,
};

function say(text: string, { screen }: Scene): string[] {
  return wrap(printable(text), { ...screen, hang: 2 });
}

function names(ids: string[], { mesh }: Scene): string {
  const more = ids.length > MOST_NAMES ? ` and ${ids.length - MOST_NAMES} more` : "";
  return ids.slice(0, MOST_NAMES).map((id) => nameOf(mesh, id)).join(", ") + more;
}

function radios({ router, screen }: Scene): string[] {
  const rows = ((readingsOf(router) ?? factsOf(router))?.interfaces ?? [])
    .flatMap(({ name, up, wlan }) => wlan ? { name: up === false ? `${name} (down)` : name, ...wlan } : []);
  const isCurrent = router.state === "ok";
  return table(rows, [
    column(["RADIO", (row) => row.name], { least: 10 }),
    column(["MODE", (row) => row.mode]),
    column(["SSID", (row) => row.ssid], { least: 16 }),
    column(["CHAN", (row) => row.channel], { alignRight: true }),
    column(["WIDTH", (row) => row.width], { format: (mhz) => `${mhz} MHz`, alignRight: true, spare: 4 }),
    column(["POWER", (row) => row.txPower], { ...DBM, spare: 3 }),
    column(["SIGNAL", (row) => isCurrent ? row.signal : undefined], { ...DBM, spare: 1 }),
    column(["NOISE", (row) => isCurrent ? row.noise : undefined], { ...DBM, spare: 2 }),
  ], screen);
}

function neighbours(scene: Scene): string[] {
  const { mesh, router, portrait, screen } = scene;
  if (router.lastNeighbours?.length) {
    return say(`It last had a link to ${names(router.lastNeighbours, scene)}.`, scene);
  }
  const idOf = (peer: Peer): string | undefined =>
    portrait.neighbours.find(({ id }) => isNeighbour(peer, id, mesh.byAddress))?.id ??
      mesh.byAddress.get(peer.address ?? "")?.id ?? peer.address;
  const peers = (readingsOf(router)?.peers ?? []).map((peer) => ({ ...peer, id: idOf(peer) }))
    .sort((a, b) => (b.signal ?? -1000) - (a.signal ?? -1000));
  const linked = portrait.neighbours.flatMap(({ spares = [], ...main }) => {
    const own = peers.filter(({ id }) => id === main.id);
    return [main, ...spares].map((link, index, all) => {
      const rank = all.slice(0, index).filter(({ type }) => type === link.type).length;
      const isIt = (peer: Peer): boolean => peer.type === link.type && rankAmong(own, peer) === rank;
      return { ...own.find((peer) => spares.length === 0 || isIt(peer)), ...link };
    });
  });
  // A router also hears neighbours to which the topology has no link.
  const heard = peers.filter(({ id }) => !linked.some((link) => link.id === id))
    .map((peer) => ({ ...peer, cost: undefined }));
  return [
    ...table([...linked, ...heard], [
      column(["ADDRESS", (row) => row.id], { least: 39 }),
      column(["NAME", (row) => mesh.routers.get(row.id ?? "")?.hostname ?? row.hostname], { least: 12 }),
      column(["COST", (row) => row.cost], {
        ...COST,
        style: ({ cost }) => cost === null ? "red" : undefined,
      }),
      column(["LQ", (row) => row.lq], { ...SHARE, spare: 2 }),
      column(["NLQ", (row) => row.nlq], { ...SHARE, spare: 3 }),
      column(["SIGNAL", (row) => row.signal], { ...DBM, spare: 1 }),
      column(["TYPE", (row) => row.type], { spare: linked.length > portrait.neighbours.length ? 1 : 4 }),
      column(["ON", (row) => row.interface], { least: 8, spare: 5 }),
    ], screen),
    ...router.linksUnknown ? say("Its last visit did not show its links, so it may have more.", scene) : [],
  ];
}

function route(scene: Scene): string[] {
  const { mesh, router, screen } = scene;
  if (router.state === "gone") return [];
  if (!mesh.hasTopology) return say("Unknown: the dump has no topology (--topology SOURCE adds one).", scene);
  const found = routeOf(mesh, router.id);
  if (!found) {
    const hasGateway = [...mesh.routers.values()].some(isGateway);
    return say(
      hasGateway ? "None: no usable link leads to one." : "None: no router announces a default route.",
      scene,
    );
  }
  const { routers, links, cost } = found;
  if (links.length === 0) return say("It is a gateway itself.", scene);
  const costs = links.map((link) => link.cost ?? 0);
  const weakest = Math.max(...costs) > 0 ? costs.indexOf(Math.max(...costs)) : undefined;
  const hops = routers.map((id, at) => ({
    id,
    cost: links[at - 1]?.cost,
    at,
    isWeakest: at - 1 === weakest,
  }));
  const style = ({ isWeakest }: typeof hops[number]): Style | undefined => isWeakest ? "yellow" : undefined;
  return [
    ...table(hops, [
      column(["", ({ id, at }) => `${at > 0 ? "->" : "  "} ${id}`], { least: 42 }),
      column(["", ({ id }) => mesh.routers.get(id)?.hostname], { least: 8, spare: 1 }),
      column(["", (hop) => hop.cost], { format: (cost) => `cost ${formatCost(cost)}`, style }),
      column(["", ({ isWeakest }) => isWeakest ? "weakest hop" : undefined], { style }),
    ], screen),
    `${plural(links.length, "hop")}${weakest === undefined ? "" : `, cost ${formatCost(cost)} in all`}`,
  ];
}

function dependents(scene: Scene): string[] {
  const { router: { state }, portrait: { dependents, routedThrough, route } } = scene;
  const cutOff = new Set(dependents);
  const others = routedThrough.filter((id) => !cutOff.has(id));
  const count = plural(cutOff.size, "router");
  // Routers that lose their gateway may still reach each other, so this count is not that of `critical-router`.
  const loss = state === "gone"
    ? `has cut off ${count}`
    : route.length > 0
    ? `would leave ${count} without a gateway`
    : `would cut off ${count}`;
  const parts: [string, string[]][] = [
    [`Its loss ${loss}`, dependents],
    [`It is on the route of ${plural(others.length, cutOff.size > 0 ? "more router" : "router")}`, others],
  ];
  const lines = parts.flatMap(([text, ids]) =>
    ids.length > 0 ? say(`${text}: ${names(ids, scene)}`, scene) : []
  );
  return lines.length === 0 && scene.router.links.length > 0 ? ["No other router."] : lines;
}

function findings({ portrait: { findings }, screen }: Scene): string[] {
  return [
    ...findings.slice(0, MOST_FINDINGS).flatMap(({ severity, rule, message }) =>
      wrap(`${severity}: ${rule}: ${message}`, { ...screen, hang: 2 })
        .map((line, at) =>
          at > 0 ? line : line.replace(severity, paint(severity, SEVERITY_STYLES[severity], screen))
        )
    ),
    ...findings.length > MOST_FINDINGS ? [`and ${findings.length - MOST_FINDINGS} more`] : [],
  ];
}

function events({ mesh, portrait: { events = [] }, screen }: Scene): string[] {
  return events.flatMap((event) =>
    wrap(describeEvent(mesh, event), { ...screen, lead: `${minuteOf(event.time)}  ` })
  );
}

/** A part without lines is left out. */
const PARTS: [heading: string, linesOf: (scene: Scene) => string[]][] = [
  ["Radios", radios],
  ["Neighbours", neighbours],
  ["Route to its gateway", route],
  ["Depending on it", dependents],
  ["Findings", findings],
  ["Recent events", events],
];

/** Returns the text of `show`. */
export function formatPortrait(
  portrait: Portrait,
  { mesh, screen, now }: { mesh: Mesh; screen: Screen; now: Date },
): string {
  const router = mesh.routers.get(portrait.id)!;
  const scene = { mesh, router, portrait, screen: { ...screen, columns: screen.columns - 2 } };
  const facts = factsInWords(router, { mesh, portrait, now }).flatMap(([label, text]) =>
    wrap(printable(text), { ...scene.screen, lead: label.padEnd(LABEL_WIDTH), most: 6 })
      .map((line) => paint(line, label === "State" ? STATE_STYLES[router.state] : undefined, screen))
  );
  const parts = [
    { heading: printable(nameOf(mesh, router.id)), lines: facts },
    ...PARTS.map(([heading, linesOf]) => ({ heading, lines: linesOf(scene) })),
  ];
  return parts.filter(({ lines }) => lines.length > 0).map(({ heading, lines }) =>
    linesToText([
      ...wrap(heading, screen).map((line) => paint(line, "bold", screen)),
      ...lines.map((line) => `  ${line}`),
    ])
  ).join("\n");
}
