/** Long lists, built only as far as the reader asks. */
import { formatCount } from "../format.ts";
import { element } from "./dom.ts";

const STEP = 200;

/** How far the reader has opened each list, so that it stays open when it is built again. */
const opened = new Map<string, number>();

interface Listing<Item, Made> {
  /** Tells this list from the others of the page. */
  key: string;
  first: number;
  render: (item: Item) => Made;
}

/** Puts the first items into `parent`, and returns a button that adds more, hidden once there are none. */
export function fillGradually<Item>(
  parent: HTMLElement,
  { items, key, first, render }: Listing<Item, HTMLElement> & { items: readonly Item[] },
): HTMLButtonElement {
  const button = element("button", { type: "button", className: "more" });
  let shown = 0;
  const show = (count: number) => {
    const added = items.slice(shown, shown += count).map(render);
    for (const child of added) parent.append(child);
    button.hidden = shown >= items.length;
    button.textContent = `${formatCount(items.length - shown)} more…`;
    return added[0];
  };
  button.onclick = () => {
    // The button may be gone now, so the focus moves on to what it brought.
    const added = show(STEP);
    opened.set(key, shown);
    if (added) Object.assign(added, { tabIndex: -1 }).focus({ preventScroll: true });
  };
  show(opened.get(key) ?? (items.length <= first + 1 ? items.length : first));
  return button;
}

/** A list of the first items, with a button for more. */
export function gradualList<Item>(
  items: readonly Item[],
  { render, className = "", ...listing }: Listing<Item, Node | string> & { className?: string },
): HTMLElement {
  const list = element("ul", { className });
  const more = fillGradually(list, {
    ...listing,
    items,
    render: (item) => element("li", {}, [render(item)]),
  });
  return element("div", {}, [list, !more.hidden && more]);
}
