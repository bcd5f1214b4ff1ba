/** The bar charts. Choosing a bar limits the table and the graph to its nodes. */
import type { Bar, Chart } from "../data/types.ts";
import { byId, element, fill, muted } from "./dom.ts";
import { counted, formatCount } from "./format.ts";
import { gradualList } from "./lists.ts";
import { firmwareLook } from "./looks.ts";
import { data } from "./mesh.ts";
import { state, update, watch } from "./state.ts";

function barButton(bar: Bar, { longest, colour }: { longest: number; colour: string }) {
  const length = element("span", { className: "fill" });
  length.style.width = `${100 * bar.nodes.length / longest}%`;
  length.style.background = `var(--${
    bar.firmware === undefined ? colour : firmwareLook(bar.firmware).colour
  })`;
  const button = element("button", {
    type: "button",
    className: "bar",
    title: `${bar.label}: ${counted(bar.nodes.length, "node")}`,
    onclick: () => update({ facet: state.facet === bar ? undefined : bar }),
  }, [element("span", {}, [bar.label]), muted(formatCount(bar.nodes.length)), length]);
  watch(["facet"], () => button.ariaPressed = String(state.facet === bar));
  return button;
}

function chartCard({ id, title, empty, bars }: Chart) {
  const longest = bars.reduce((most, { nodes }) => Math.max(most, nodes.length), 1);
  const colour = id === "errors" ? "error" : "ok";
  return element("section", { id: `chart-${id}`, className: "card" }, [
    element("h2", {}, [title]),
    bars.length > 0
      ? gradualList(bars, { first: 9, render: (bar) => barButton(bar, { longest, colour }) })
      : muted(empty),
  ]);
}

/** Draws the charts, unless the dump is a bare topology and all would be empty. */
export function showCharts() {
  fill(byId("charts"), data.charts.map(chartCard)).hidden = data.charts.every(({ bars }) =>
    bars.length === 0
  );
}
