/// <reference lib="dom" />
/** Making elements. A string is always text here, never markup. */

export type Child = Node | string | false | undefined;

/** A new element. Children that are `false` or undefined are left out. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  children: Child[] = [],
): HTMLElementTagNameMap[Tag] {
  return fill(Object.assign(document.createElement(tag), properties), children);
}

/** The parent, with these children in place of its old ones. */
export function fill<Parent extends Element>(parent: Parent, children: Child[]): Parent {
  parent.replaceChildren();
  for (const child of children) if (child) parent.append(child);
  return parent;
}

/** An element that page.html has. */
export function byId(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

/** Text of less weight than that round it. */
export function muted(text: string): HTMLElement {
  return element("span", { className: "muted" }, [text]);
}

/** As `fill`, but the keyboard's focus moves to the twin of the link or button that had it. */
export function refill(parent: HTMLElement, children: Child[]): void {
  const controls = () => Array.from(parent.querySelectorAll<HTMLElement>("a, button, summary, input"));
  const focused = document.activeElement;
  const place = controls().findIndex((control) => control === focused);
  // All at once: a panel that was empty for a moment would lose its scroll position.
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
  if (place < 0) return;
  const now = controls();
  const twin = [now[place], ...now].find((control) => control?.isEqualNode(focused));
  (twin ?? now[place])?.focus({ preventScroll: true });
}
