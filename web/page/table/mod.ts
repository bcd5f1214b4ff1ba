/** The table of routers. It shows a page at a time, so its speed does not depend on the size of the mesh. */
import { byId, element, refill } from "../elements/dom.ts";
import { counted, formatCount, naturally } from "../format.ts";
import type { MeshNode } from "../mesh.ts";
import { state, update, watch } from "../state.ts";
import { nodeAddress } from "../subject.ts";
import { choose } from "../url.ts";
import { type Column, COLUMNS } from "./columns.ts";
import { toCsv } from "./csv.ts";

const PAGE = 25;

/** Those that are not empty throughout. */
let columns = COLUMNS;
let sorted: MeshNode[] = [];
/** The place of the first row shown, among those found. */
let start = 0;
let shown: { node: MeshNode; row: HTMLElement }[] = [];

function classOf({ key, count }: Column): string {
  return key + (count ? " number" : "");
}

function heading(column: Column): HTMLElement {
  const { key, title, count } = column;
  const [first, second] = count ? [`-${key}`, key] : [key, `-${key}`];
  const ariaSort = state.sort === key ? "ascending" : state.sort === `-${key}` ? "descending" : null;
  const onclick = () => update({ sort: state.sort === first ? second : first });
  return element("th", { scope: "col", className: classOf(column), ariaSort }, [
    element("button", { type: "button", onclick }, [title]),
  ]);
}

/** Empty cells go last in either direction. */
function arrange(): void {
  const { mesh: { nodes }, sort } = state;
  columns = COLUMNS.filter(({ text }, place) => place === 0 || nodes.some((node) => text(node)));
  refill(byId("headings"), columns.map(heading));
  const column = columns.find(({ key }) => key === sort.replace(/^-/, "")) ?? COLUMNS[0]!;
  const sign = sort.startsWith("-") ? -1 : 1;
  sorted = nodes.map((node) => ({ node, text: column.text(node), rank: column.rank?.(node) ?? 0 }))
    .sort((a, b) =>
      Number(!a.text) - Number(!b.text) || sign * (a.rank - b.rank || naturally(a.text, b.text))
    )
    .map(({ node }) => node);
}

function rowOf(node: MeshNode): HTMLElement {
  const cells = columns.map((column, place) => {
    const [text, className] = [column.text(node), classOf(column)];
    const content = column.cell?.(node) ?? [text];
    return place === 0
      ? element("th", { scope: "row", className }, content)
      : element("td", { className, title: text }, content);
  });
  const onclick = ({ target }: MouseEvent) => {
    if (!(target instanceof HTMLAnchorElement)) choose(nodeAddress(node));
  };
  return element("tr", { onclick }, cells);
}

function markChosen(): void {
  const chosen = state.chosen?.kind === "node" && state.chosen.node;
  for (const { node, row } of shown) row.ariaCurrent = String(node === chosen);
}

/** `target` is where the button leads, if anywhere. */
function setPager(id: string, target: number | false): void {
  // A button that is really disabled would lose the keyboard's focus.
  Object.assign(byId(id), {
    ariaDisabled: String(target === false),
    onclick: () => target === false || showPage(target),
  });
}

function foundNodes(): MeshNode[] {
  return sorted.filter((node) => state.matches?.has(node) ?? true);
}

function showPage(wanted: number): void {
  const found = foundNodes();
  start = wanted < found.length ? wanted : 0;
  const end = Math.min(start + PAGE, found.length);
  shown = found.slice(start, end).map((node) => ({ node, row: rowOf(node) }));
  refill(byId("rows"), shown.map(({ row }) => row));
  markChosen();
  const range = found.length > PAGE ? `${formatCount(start + 1)} to ${formatCount(end)} of ` : "";
  byId("range").textContent = range + counted(found.length, "router") + (state.matches ? " found" : "");
  setPager("previous", start > 0 && start - PAGE);
  setPager("next", end < found.length && end);
  byId("previous").hidden = byId("next").hidden = found.length <= PAGE;
}

function download(): void {
  const csv = toCsv(foundNodes(), { withSites: state.mesh.nodes.some(({ site }) => site) });
  const href = URL.createObjectURL(new Blob([csv], { type: "text/csv" }));
  element("a", { href, download: "routers.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Keeps the table on the routers that match. A refresh of the mesh keeps its page. */
export function startTable(): void {
  byId("csv").onclick = download;
  watch(["mesh", "sort"], arrange);
  watch(["query", "bar", "sort"], () => showPage(0));
  watch(["mesh"], () => showPage(start));
  watch(["chosen"], markChosen);
}
