/** Long lists, built only as far as the reader asks. */
import { element } from "./dom.ts";
import { formatCount } from "./format.ts";

const STEP = 200;

/** Puts the first items into `parent`, and returns a button that adds more, hidden once there are none. */
export function fillGradually<Item>(
  parent: HTMLElement,
  { items, first, render }: { items: readonly Item[]; first: number; render: (item: Item) => HTMLElement },
) {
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
    if (added) Object.assign(added, { tabIndex: -1 }).focus({ preventScroll: true });
  };
  show(items.length <= first + 1 ? items.length : first);
  return button;
}

/** A list of the first items, with a button for more. */
export function gradualList<Item>(
  items: readonly Item[],
  { first, render, className = "" }: {
    first: number;
    render: (item: Item) => Node | string;
    className?: string;
  },
) {
  const list = element("ul", { className });
  const more = fillGradually(list, { items, first, render: (item) => element("li", {}, [render(item)]) });
  return element("div", {}, [list, !more.hidden && more]);
}
