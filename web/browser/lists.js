// @ts-check
/// <reference lib="dom" />
/** Long lists, built only as far as the reader asks. */
import { element } from "./dom.js";
import { formatCount } from "./format.js";

const STEP = 200;

/**
 * Puts the first items into `parent`, and returns a button that adds more, hidden once there are none.
 * @template Item
 * @param {HTMLElement} parent
 * @param {{ items: readonly Item[], first: number, render: (item: Item) => HTMLElement }} options
 */
export function fillGradually(parent, { items, first, render }) {
  const button = element("button", { type: "button", className: "more" });
  let shown = 0;
  /** @param {number} count */
  const show = (count) => {
    const added = items.slice(shown, shown += count).map(render);
    for (const child of added) parent.append(child);
    button.hidden = shown >= items.length;
    button.textContent = `${formatCount(items.length - shown)} more…`;
    return added[0];
  };
  button.onclick = () => {
    // The button may be gone now, so the focus moves on to what it brought.
    const added = show(STEP);
    if (added) Object.assign(added, { tabIndex: -1 }).focus({ preventScroll: true });
  };
  show(items.length <= first + 1 ? items.length : first);
  return button;
}

/**
 * A list of the first items, with a button for more.
 * @template Item
 * @param {readonly Item[]} items
 * @param {{ first: number, render: (item: Item) => Node | string, className?: string }} options
 */
export function gradualList(items, { first, render, className = "" }) {
  const list = element("ul", { className });
  const more = fillGradually(list, { items, first, render: (item) => element("li", {}, [render(item)]) });
  return element("div", {}, [list, !more.hidden && more]);
}
