/** Links within the page, which choose a subject. */
import type { MeshNode } from "../mesh.ts";
import { nodeAddress } from "../subject.ts";
import { choose, hashOf } from "../url.ts";
import { type Child, element } from "./dom.ts";
import { gradualList } from "./lists.ts";

/** A link to the subject at an address. A plain click keeps the filters; a new tab starts without them. */
export function anchor(address: string, children: Child[]): HTMLAnchorElement {
  const onclick = (event: MouseEvent) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    choose(address);
  };
  return element("a", { href: hashOf(address), onclick }, children);
}

export function nodeAnchor(node: MeshNode, text = node.name): HTMLAnchorElement {
  return Object.assign(anchor(nodeAddress(node), [text]), { title: node.id });
}

/** Links to these nodes, side by side. */
export function nodeChips(nodes: readonly MeshNode[], key: string): HTMLElement {
  return gradualList(nodes, { key, first: 12, className: "chips", render: (node) => nodeAnchor(node) });
}

/** A link to another site, which learns nothing of this page. */
export function outwardAnchor(href: string, text: string): HTMLAnchorElement {
  return element("a", { href, target: "_blank", rel: "noreferrer" }, [text]);
}
