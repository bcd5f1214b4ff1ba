/** All that is known of one router. */
import type { Failure, Interface, OkRecord, Peer } from "../../../core/model/types.ts";
import { groupBy } from "../../../core/model/values.ts";
import { anchor, nodeAnchor, outwardAnchor } from "../elements/anchors.ts";
import { type Child, element, muted } from "../elements/dom.ts";
import { gradualList } from "../elements/lists.ts";
import { linkSwatch, nodeSwatch } from "../elements/swatches.ts";
import {
  firmwareName,
  formatAvailability,
  formatBytes,
  formatCost,
  formatCount,
  formatDuration,
  formatShare,
  formatTime,
  withUnit,
} from "../format.ts";
import { STATE_LOOKS, STROKES } from "../looks.ts";
import { type Hop, type MeshNode, routeOf } from "../mesh.ts";
import { state } from "../state.ts";
import { linkAddress } from "../subject.ts";
import { PERIOD_NAMES, periodText } from "../time/availability.ts";
import { historyOf } from "./history.ts";
import { boxes, type Column, dependants, factList, findingBoxes, section, table } from "./parts.ts";

function lines(items: string[], key: string): Child {
  return items.length > 0 && gradualList(items, { key, first: 5, render: (item) => item });
}

function memoryText({ total, free }: NonNullable<OkRecord["memory"]>): string {
  const parts = [
    free !== undefined && `${formatBytes(free)} free`,
    total !== undefined && formatBytes(total),
  ];
  return parts.filter(Boolean).join(" of ");
}

function overview(node: MeshNode): HTMLElement {
  const { facts, record, firmware, location, availability } = node;
  const look = STATE_LOOKS[node.state];
  const version = firmware?.name && firmware.version;
  return factList({
    "State": element("span", {}, [nodeSwatch(look), look.label]),
    "Address": node.id,
    "Site": node.site,
    "Web page": node.url && outwardAnchor(node.url, node.url),
    "Aliases": lines(node.aliases, "aliases"),
    "Formerly": lines(node.formerAddresses, "formerly"),
    "Firmware": firmwareName(node) + (firmware?.year ? ` (${firmware.year})` : ""),
    "Version": version,
    "Model": facts?.model,
    "Location": location &&
      [location.latitude, location.longitude].map((degrees) => Number(degrees.toFixed(6))).join(", "),
    "Announces": lines(node.networks, "networks"),
    "Uptime": facts?.uptime !== undefined && formatDuration(facts.uptime),
    "Load": facts?.load?.toFixed(2),
    "Memory": facts?.memory && memoryText(facts.memory),
    "Availability": formatAvailability(availability),
    ...Object.fromEntries(
      (node.periods ?? []).map((
        period,
        place,
      ) => [`Last ${PERIOD_NAMES[place]?.toLowerCase()}`, periodText(period)]),
    ),
    "First seen": availability !== undefined && node.firstSeen && formatTime(node.firstSeen),
    "Last seen": node.state === "gone" && node.lastSeen && formatTime(node.lastSeen),
    [facts ? "Read" : "Tried"]: record && formatTime(record.time),
  });
}

function failureBox(title: string, failure: (Failure & { time?: string }) | undefined): Child {
  return failure && section(title, [
    element("div", { className: "box problem" }, [
      element("b", {}, [failure.kind]),
      failure.time && muted(` ${formatTime(failure.time)}`),
      element("p", {}, [failure.message]),
    ]),
  ]);
}

/** What the last visit did not show, by the time of the visit that did. */
function carriedBoxes({ carried = {} }: OkRecord): Child {
  return boxes("From an earlier read", {
    items: [...groupBy(Object.keys(carried), (path) => carried[path]!)],
    render: ([time, paths]) => [element("p", {}, [paths.join(", ")]), muted(`Read ${formatTime(time)}`)],
  });
}

function radioBox({ name, wlan = {} }: Interface): Child[] {
  return [
    element("b", {}, [name]),
    factList({
      SSID: wlan.ssid,
      Mode: wlan.mode?.replace("Ad_Hoc", "Ad hoc"),
      Channel: wlan.channel,
      Width: withUnit(wlan.width, "MHz"),
      BSSID: wlan.bssid,
      Power: withUnit(wlan.txPower, "dBm"),
      Signal: withUnit(wlan.signal, "dBm"),
      Noise: withUnit(wlan.noise, "dBm"),
    }),
  ];
}

function interfaceBox({ name, up, wireless, addresses, mac, mtu }: Interface): Child[] {
  const notes = [wireless && "wireless", up === false && "down", mtu && `MTU ${mtu}`].filter(Boolean);
  return [
    element("b", {}, [name]),
    muted(` ${notes.join(", ")}`),
    factList({
      Addresses: lines(
        addresses.map(({ ip, prefix }) => prefix === undefined ? ip : `${ip}/${prefix}`),
        name,
      ),
      MAC: mac,
    }),
  ];
}

function hopColumns(title: string): Column<Hop>[] {
  const sharesOf = ({ node, link }: Hop) =>
    (link.target === node.index ? [link.toSource, link.toTarget] : [link.toTarget, link.toSource]).map(
      formatShare,
    );
  const toLink = ({ node, link }: Hop) => {
    const text = link.grade === "lost" ? "lost" : formatCost(link.cost) || "link";
    return Object.assign(anchor(linkAddress(link), [text]), { title: `The link to ${node.name}` });
  };
  return [
    {
      title,
      cell: ({ node, link }) => element("span", {}, [linkSwatch(STROKES[link.grade]), nodeAnchor(node)]),
    },
    { title: state.mesh.data.costs.metric === "ETX" ? "ETX" : "Cost", cell: toLink },
    { title: "In", hint: "The share of its packets that arrives (LQ)", cell: (hop) => sharesOf(hop)[0] },
    {
      title: "Out",
      hint: "The share of the packets for it that arrives (NLQ)",
      cell: (hop) => sharesOf(hop)[1],
    },
  ];
}

function routeTable(node: MeshNode): Child {
  const hops = routeOf(state.mesh, node);
  return hops.length > 0 &&
    section("Route to the gateway", table(hops, { key: "route", columns: hopColumns("Hop") }));
}

function neighbourTable({ neighbours, state, linksUnknown }: MeshNode): Child {
  const hops = neighbours.toSorted((a, b) =>
    (a.link.cost ?? Number.MAX_VALUE) - (b.link.cost ?? Number.MAX_VALUE)
  );
  return (hops.length > 0 || linksUnknown) &&
    section(`${state === "gone" ? "Last neighbours" : "Neighbours"} (${formatCount(hops.length)})`, [
      ...hops.length > 0 ? table(hops, { key: "neighbours", columns: hopColumns("Router") }) : [],
      linksUnknown &&
      element("p", { className: "muted" }, ["Its last visit did not show them, so it may have more."]),
    ]);
}

function peerTable({ facts, peerNodes = [] }: MeshNode): Child {
  const peers = (facts?.peers ?? []).map((peer, place) => ({
    ...peer,
    node: state.mesh.nodes[peerNodes[place] ?? -1],
  }));
  const nameOf = ({ node, hostname, address, type, interface: port }: Peer & { node?: MeshNode }) =>
    element("span", {}, [
      node ? nodeAnchor(node) : hostname ?? address ?? "unnamed",
      muted(` ${[type, port].filter(Boolean).join(", ")}`),
    ]);
  const rates = ({ txRate, rxRate }: Peer) =>
    (txRate ?? rxRate) !== undefined && `${txRate ?? "–"} / ${rxRate ?? "–"}`;
  return peers.length > 0 && section(
    "Peers, as it reports them",
    table(peers, {
      key: "peers",
      columns: [
        { title: "Peer", cell: nameOf },
        { title: "Signal", cell: ({ signal }) => withUnit(signal, "dBm") },
        { title: "Mbit/s", hint: "The rates of sending and of receiving", cell: rates },
      ],
    }),
  );
}

/** The parts of a router's details, the most pressing first. */
export function routerDetails(node: MeshNode): Child[] {
  const { record, facts } = node;
  const extra = Object.entries(facts?.extra ?? {}).map(([name, value]) => [name, String(value)]);
  return [
    overview(node),
    failureBox("Error", record?.status === "error" ? record.error : undefined),
    failureBox("Last error", record?.lastError),
    boxes("Warnings", { items: facts?.warnings, render: (warning) => [warning] }),
    facts && carriedBoxes(facts),
    findingBoxes(node.findings),
    dependants(),
    historyOf([node]),
    routeTable(node),
    neighbourTable(node),
    peerTable(node),
    boxes("Radios", { items: facts?.interfaces.filter(({ wlan }) => wlan), render: radioBox }),
    boxes("Interfaces", { items: facts?.interfaces, render: interfaceBox }),
    extra.length > 0 && section("Further facts", [factList(Object.fromEntries(extra))]),
  ];
}
