/** All that is known of one node. */
import type { Failure, Interface, Wlan } from "../../core/model/types.ts";
import { nodeLink } from "./choice.ts";
import type { Child } from "./dom.ts";
import { element, muted } from "./dom.ts";
import { severityBadge } from "./findings.ts";
import { formatCost, formatCount, formatShare, formatTime } from "./format.ts";
import { fillGradually, gradualList } from "./lists.ts";
import { STATE_LOOKS, STROKES } from "./looks.ts";
import type { MeshNode } from "./mesh.ts";
import { data, firmwareOf } from "./mesh.ts";
import { linkSwatch, nodeSwatch } from "./swatches.ts";

/** The facts that are known, each beside its name. */
function factList(facts: Record<string, Child | number>) {
  const known = Object.entries(facts).filter(([, value]) => value || value === 0);
  return element(
    "dl",
    {},
    known.flatMap(([name, value]) => [
      element("dt", {}, [name]),
      element("dd", {}, [typeof value === "number" ? String(value) : value]),
    ]),
  );
}

function lines(items: string[]) {
  return items.length > 0 && gradualList(items, { first: 5, render: (item) => item });
}

/** A heading and its items, or nothing when there are none. */
function section<Item>(
  title: string,
  { items = [], render }: { items: Item[] | undefined; render: (item: Item) => Child[] },
) {
  const box = (item: Item) => element("div", { className: "box" }, render(item));
  return items.length > 0 &&
    element("section", {}, [element("h3", {}, [title]), gradualList(items, { first: 4, render: box })]);
}

function overview(node: MeshNode) {
  const { facts, record } = node;
  const look = STATE_LOOKS[node.state];
  return factList({
    State: element("span", {}, [nodeSwatch(look), look.label]),
    Address: node.id,
    Aliases: lines(node.aliases),
    Firmware: firmwareOf(node),
    Model: facts?.model,
    Location: facts?.location && `${facts.location.latitude}, ${facts.location.longitude}`,
    Announces: lines(node.networks),
    [facts ? "Read" : "Tried"]: record && formatTime(record.time),
  });
}

function failureBox(title: string, failure: (Failure & { time?: string }) | undefined) {
  return failure && element("section", {}, [
    element("h3", {}, [title]),
    element("div", { className: "box problem" }, [
      element("b", {}, [failure.kind]),
      failure.time && muted(` ${formatTime(failure.time)}`),
      element("p", {}, [failure.message]),
    ]),
  ]);
}

function radioBox({ name, wlan = {} }: { name: string; wlan?: Wlan }): Child[] {
  const decibels = (level: number | undefined) => level !== undefined && `${level} dBm`;
  return [
    element("b", {}, [name]),
    factList({
      SSID: wlan.ssid,
      Mode: wlan.mode?.replace("Ad_Hoc", "Ad hoc"),
      Channel: wlan.channel,
      BSSID: wlan.bssid,
      Signal: decibels(wlan.signal),
      Noise: decibels(wlan.noise),
    }),
  ];
}

function interfaceBox({ name, up, wireless, addresses, mac, mtu }: Interface): Child[] {
  const notes = [wireless && "wireless", up === false && "down", mtu && `MTU ${mtu}`].filter(Boolean);
  return [
    element("b", {}, [name]),
    muted(` ${notes.join(", ")}`),
    factList({
      Addresses: lines(addresses.map(({ ip, prefix }) => prefix === undefined ? ip : `${ip}/${prefix}`)),
      MAC: mac,
    }),
  ];
}

function neighbourTable({ index, neighbours }: MeshNode) {
  if (neighbours.length === 0) return undefined;
  const heading = (text: string, title = "") =>
    element("th", { scope: "col", className: "number", title }, [text]);
  const number = (text: string) => element("td", { className: "number" }, [text]);
  const withShares = neighbours.some(({ link }) => (link.toSource ?? link.toTarget) !== undefined);
  const body = element("tbody");
  const more = fillGradually(body, {
    items: neighbours.toSorted((a, b) =>
      (a.link.cost ?? Number.MAX_VALUE) - (b.link.cost ?? Number.MAX_VALUE)
    ),
    first: 10,
    render: ({ node, link }) => {
      const shares = link.source === index ? [link.toSource, link.toTarget] : [link.toTarget, link.toSource];
      return element("tr", {}, [
        element("th", { scope: "row" }, [linkSwatch(STROKES[link.grade]), nodeLink(node)]),
        number(formatCost(link.cost)),
        ...(withShares ? shares.map(formatShare).map(number) : []),
      ]);
    },
  });
  const headings = element("tr", {}, [
    element("th", { scope: "col" }, ["Node"]),
    heading(data.costs.metric === "ETX" ? "ETX" : "Cost"),
    withShares && heading("In", "The share of the neighbour's packets that arrives here (LQ)"),
    withShares && heading("Out", "The share of this node's packets that arrives there (NLQ)"),
  ]);
  return element("section", {}, [
    element("h3", {}, [`Neighbours (${formatCount(neighbours.length)})`]),
    element("table", {}, [element("thead", {}, [headings]), body]),
    more,
  ]);
}

/** The parts of a node's details, the most pressing first. */
export function detailsOf(node: MeshNode): Child[] {
  const { record, facts } = node;
  return [
    overview(node),
    failureBox("Error", record?.status === "error" ? record.error : undefined),
    failureBox("Last error", record?.lastError),
    section("Warnings", { items: facts?.warnings, render: (warning) => [warning] }),
    section("Findings", {
      items: node.findings,
      render: (finding) => [severityBadge(finding), finding.message],
    }),
    neighbourTable(node),
    section("Radios", { items: facts?.interfaces.filter(({ wlan }) => wlan), render: radioBox }),
    section("Interfaces", { items: facts?.interfaces, render: interfaceBox }),
  ];
}
