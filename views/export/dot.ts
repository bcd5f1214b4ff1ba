/** Graphviz's DOT language: an undirected graph. */
import { isUsable } from "../../core/graph/links.ts";
import { formatCost, isGateway, type Mesh, type RouterState } from "../../core/mesh/mesh.ts";
import { LIMITS } from "../../core/model/limits.ts";
import { printable, shorten } from "../../core/text/format.ts";
import { uniqueNames } from "./shared.ts";

const COLOURS: Record<RouterState, string> = {
  ok: "palegreen",
  stale: "khaki",
  error: "lightpink",
  unvisited: "gray92",
  gone: "gray60",
};

/** Graphviz refuses strings of more than 16 KiB, and its SVG would carry the characters that XML forbids. */
function plain(text: string): string {
  return shorten(printable(text).replace(/[\ufffe\uffff]/g, "\ufffd"), LIMITS.text);
}

/** In a label a backslash starts an escape such as `\N`, and an ampersand an entity. */
function label(lines: string[]): string {
  return lines.map((line) => plain(line).replace(/[\\"]/g, "\\$&").replaceAll("&", "&amp;")).join("\\n");
}

/** Returns the mesh as a graph: routers coloured by state, gateways with a double border, infinite links dashed. */
export function toDot(mesh: Mesh): string {
  // A name cannot end in a backslash, and SVG output repeats its entities unescaped.
  const nameOf = uniqueNames(mesh, (id) => plain(id).replace(/[\\"&]/g, "_"));
  const nodes = Array.from(mesh.routers.values(), (router) => {
    const text = label([router.hostname, router.id, router.site].filter((line) => line !== undefined));
    const border = isGateway(router) ? ", peripheries=2" : "";
    return `  "${nameOf(router.id)}" [label="${text}", fillcolor=${COLOURS[router.state]}${border}];`;
  });
  const edges = mesh.links.map((link) => {
    const text = link.cost === undefined ? "" : formatCost(link.cost);
    const style = isUsable(link) ? "" : ", style=dashed, color=red";
    return `  "${nameOf(link.source)}" -- "${nameOf(link.target)}" [label="${text}"${style}];`;
  });
  return ["graph mesh {", '  node [shape=box, style="rounded,filled"];', ...nodes, ...edges, "}\n"].join(
    "\n",
  );
}
