/** The table of nodes. It shows a page at a time, so its speed does not depend on the size of the mesh. */
import { choose, nodeLink } from "./choice.ts";
import type { Child } from "./dom.ts";
import { byId, element, fill } from "./dom.ts";
import { counted, formatCount } from "./format.ts";
import { STATE_LOOKS } from "./looks.ts";
import type { MeshNode } from "./mesh.ts";
import { channelsOf, crawled, data, firmwareOf, nodes } from "./mesh.ts";
import { state, watch } from "./state.ts";
import { nodeSwatch } from "./swatches.ts";

const PAGE = 25;

interface Column {
  title: string;
  /** What is sorted by and, without `cell`, shown. */
  value: (node: MeshNode) => string | number;
  cell?: (node: MeshNode) => Child[];
  /** Sorted by in place of `value`. */
  rank?: (node: MeshNode) => number;
  /** Set flush right, and sorted from the highest at first. */
  count?: boolean;
}

function stateText({ state, record }: MeshNode) {
  return record?.status === "error" ? record.error.kind : STATE_LOOKS[state].label;
}

const ADDRESS: Column = {
  title: "Address",
  value: ({ index }) => index,
  cell: (node) => [nodeLink(node, node.id)],
};

/** Those that would be empty throughout are left out. */
const COLUMNS = ([
  ADDRESS,
  { title: "Name", value: ({ facts }) => facts?.hostname ?? "" },
  {
    title: "State",
    value: (node) => crawled ? stateText(node) : "",
    cell: (node) => [nodeSwatch(STATE_LOOKS[node.state]), stateText(node)],
  },
  { title: "Firmware", value: firmwareOf },
  { title: "Model", value: ({ facts }) => facts?.model ?? "" },
  {
    title: "Channels",
    value: (node) => channelsOf(node).join(", "),
    rank: (node) => channelsOf(node)[0] ?? 0,
  },
  { title: "Links", count: true, value: ({ neighbours }) => data.links ? neighbours.length : "" },
  { title: "Findings", count: true, value: ({ findings }) => findings.length || "" },
] as Column[]).filter((column) => column === ADDRESS || nodes.some((node) => column.value(node) !== ""));

const naturally = new Intl.Collator("en", { numeric: true }).compare;
const view = { column: ADDRESS, descending: false, sorted: nodes };

function classOf({ title, count }: Column) {
  return title.toLowerCase() + (count ? " number" : "");
}

/** Empty cells go last in either direction. */
function sortBy(column: Column) {
  view.descending = column === view.column ? !view.descending : column.count ?? false;
  view.column = column;
  const sign = view.descending ? -1 : 1;
  view.sorted = nodes.map((node) => ({
    node,
    key: String(column.value(node)),
    rank: column.rank?.(node) ?? 0,
  }))
    .sort((a, b) => Number(!a.key) - Number(!b.key) || sign * (a.rank - b.rank || naturally(a.key, b.key)))
    .map(({ node }) => node);
  showPage(0);
}

const HEADINGS = COLUMNS.map((column) => ({
  column,
  heading: element("th", { scope: "col", className: classOf(column) }, [
    element("button", { type: "button", onclick: () => sortBy(column) }, [column.title]),
  ]),
}));

let shown: { node: MeshNode; row: HTMLElement }[] = [];

function rowOf(node: MeshNode) {
  const cells = COLUMNS.map((column) => {
    const text = String(column.value(node));
    const content = column.cell?.(node) ?? [text];
    const className = classOf(column);
    return column === ADDRESS
      ? element("th", { scope: "row", className }, content)
      : element("td", { className, title: text }, content);
  });
  const onclick = ({ target }: MouseEvent) => {
    if (!(target instanceof HTMLAnchorElement)) choose(node);
  };
  return element("tr", { onclick }, cells);
}

function markChosen() {
  for (const { node, row } of shown) row.ariaCurrent = String(node === state.chosen);
}

function setPager(id: string, start: number | false) {
  // A button that is really disabled would lose the keyboard's focus.
  Object.assign(byId(id), {
    ariaDisabled: String(start === false),
    onclick: () => start === false || showPage(start),
  });
}

function showPage(start: number) {
  const found = view.sorted.filter((node) => state.matches?.has(node) ?? true);
  const end = Math.min(start + PAGE, found.length);
  shown = found.slice(start, end).map((node) => ({ node, row: rowOf(node) }));
  fill(byId("rows"), shown.map(({ row }) => row));
  markChosen();
  for (const { column, heading } of HEADINGS) {
    heading.ariaSort = column !== view.column ? null : view.descending ? "descending" : "ascending";
  }
  const range = found.length > PAGE ? `${formatCount(start + 1)} to ${formatCount(end)} of ` : "";
  byId("range").textContent = range + counted(found.length, "node") + (state.matches ? " found" : "");
  setPager("previous", start > 0 && start - PAGE);
  setPager("next", end < found.length && end);
  byId("previous").hidden = byId("next").hidden = found.length <= PAGE;
}

/** Keeps the table on the nodes that match. */
export function startTable() {
  fill(byId("headings"), HEADINGS.map(({ heading }) => heading));
  watch(["matches"], () => showPage(0));
  watch(["chosen"], markChosen);
}
