// @ts-check
/// <reference lib="dom" />
/** The bar charts. Choosing a bar limits the table and the graph to its nodes. */
/** @import { Bar, Chart } from "../data.ts" */
import { byId, element, fill, muted } from "./dom.js";
import { counted, formatCount } from "./format.js";
import { gradualList } from "./lists.js";
import { firmwareLook } from "./looks.js";
import { data } from "./mesh.js";
import { state, update, watch } from "./state.js";

/** @param {Bar} bar @param {{ longest: number, colour: string }} options */
function barButton(bar, { longest, colour }) {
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

/** @param {Chart} chart */
function chartCard({ id, title, empty, bars }) {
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
