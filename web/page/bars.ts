/** The bar charts. Choosing a bar limits the table and the graph to its nodes. */
import type { Bar, Chart } from "../data/types.ts";
import { byId, element, muted, refill } from "./elements/dom.ts";
import { gradualList } from "./elements/lists.ts";
import { counted, formatCount } from "./format.ts";
import { firmwareLook } from "./looks.ts";
import { state, update, watch } from "./state.ts";

function barButton({ label, nodes, family }: Bar, scale: { longest: number; colour: string }): HTMLElement {
  const length = element("span", { className: "fill" });
  length.style.width = `${100 * nodes.length / scale.longest}%`;
  length.style.background = `var(--${family === undefined ? scale.colour : firmwareLook(family).colour})`;
  return element("button", {
    type: "button",
    className: "bar",
    title: `${label}: ${counted(nodes.length, "router")}`,
    ariaPressed: String(state.bar === label),
    onclick: () => update({ bar: state.bar === label ? "" : label }),
  }, [element("span", {}, [label]), muted(formatCount(nodes.length)), length]);
}

function chartCard({ id, title, empty, bars }: Chart): HTMLElement {
  const longest = bars.reduce((most, { nodes }) => Math.max(most, nodes.length), 1);
  const colour = id === "errors" ? "unread" : "ok";
  const render = (bar: Bar) => barButton(bar, { longest, colour });
  return element("section", { id: `chart-${id}`, className: "card" }, [
    element("h2", {}, [title]),
    bars.length > 0 ? gradualList(bars, { key: id, first: 6, render }) : muted(empty),
  ]);
}

/** Keeps the charts drawn, unless the mesh is a bare topology and all would be empty. */
export function startBars(): void {
  watch(["mesh", "bar"], () => {
    const { charts } = state.mesh.data;
    refill(byId("charts"), charts.map(chartCard));
    byId("charts").hidden = charts.every(({ bars }) => bars.length === 0);
  });
}
