/** The chosen node lives in the URL, so that any link can choose one, and Back and bookmarks work. */
import { element } from "./dom.ts";
import type { MeshNode } from "./mesh.ts";
import { nodes } from "./mesh.ts";
import { state, update } from "./state.ts";

function hashFor(address: string) {
  return `#${new URLSearchParams({ node: address })}`.replaceAll("%3A", ":");
}

/** A link that chooses the node. */
export function nodeLink(node: MeshNode, text: string = node.name) {
  return element("a", { href: hashFor(node.id), title: node.id }, [text]);
}

/** Chooses a node, or none. */
export function choose(node: MeshNode | undefined, { passing }: { passing?: boolean } = {}) {
  if (node === state.chosen) return;
  // An empty hash would scroll the page to its top.
  const hash = hashFor(node?.id ?? "");
  if (passing) location.replace(hash);
  else location.hash = hash;
  update({ chosen: node });
}

/** Follows the URL, which may name a node by an alias too. */
export function startChoice() {
  const byHash = new Map(nodes.flatMap((node) => node.aliases.map((alias) => [hashFor(alias), node])));
  for (const node of nodes) byHash.set(hashFor(node.id), node);
  const follow = () =>
    update({ chosen: byHash.get(hashFor(new URLSearchParams(location.hash.slice(1)).get("node") ?? "")) });
  addEventListener("hashchange", follow);
  follow();
}
