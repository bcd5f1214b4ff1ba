/// <reference lib="dom" />
/** Making elements. A string is always text here, never markup. */

export type Child = Node | string | false | undefined;

/** A new element. Children that are `false` or undefined are left out. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  children: Child[] = [],
) {
  return fill(Object.assign(document.createElement(tag), properties), children);
}

/** The parent, with these children in place of its old ones. */
export function fill<Parent extends Element>(parent: Parent, children: Child[]) {
  parent.replaceChildren();
  for (const child of children) if (child) parent.append(child);
  return parent;
}

/** An element that page.html has. */
export function byId(id: string) {
  return document.getElementById(id) as HTMLElement;
}

/** Text of less weight than that round it. */
export function muted(text: string) {
  return element("span", { className: "muted" }, [text]);
}
