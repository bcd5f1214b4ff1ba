// @ts-check
/// <reference lib="dom" />
/** Making elements. A string is always text here, never markup. */

/** @typedef {Node | string | false | undefined} Child */

/**
 * A new element. Children that are `false` or undefined are left out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {Child[]} [children]
 */
export function element(tag, properties = {}, children = []) {
  return fill(Object.assign(document.createElement(tag), properties), children);
}

/**
 * The parent, with these children in place of its old ones.
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {Child[]} children
 */
export function fill(parent, children) {
  parent.replaceChildren();
  for (const child of children) if (child) parent.append(child);
  return parent;
}

/** An element that page.html has. @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** Text of less weight than that round it. @param {string} text */
export function muted(text) {
  return element("span", { className: "muted" }, [text]);
}
