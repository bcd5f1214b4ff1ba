// @ts-check
/// <reference lib="dom" />
/** Says what the graph's marks mean, and how many there are of each. Lists only those that occur. */
/** @import { Child } from "./dom.js" */
import { byId, element, fill, muted } from "./dom.js";
import { formatCount } from "./format.js";
import { GRADES, lookOf, LOOKS, STROKES } from "./looks.js";
import { data, links, nodes } from "./mesh.js";
import { state, watch } from "./state.js";
import { linkSwatch, nodeSwatch, ringSwatch } from "./swatches.js";

/** @typedef {{ swatch: Element, label: string, members: unknown[] }} Entry */

/** @param {string} title @param {Entry[]} entries @returns {Child} */
function row(title, entries) {
  const items = entries.filter(({ members }) => members.length > 0).map(({ swatch, label, members }) =>
    element("li", {}, [swatch, `${label} `, muted(`(${formatCount(members.length)})`)])
  );
  return items.length > 0 && element("ul", {}, [element("li", {}, [title]), ...items]);
}

/** @returns {Entry[]} */
function nodeEntries() {
  return [
    ...LOOKS.map((look) => ({
      swatch: nodeSwatch(look),
      label: look.label,
      members: nodes.filter((node) => lookOf(node, state.colouring) === look),
    })),
    {
      swatch: ringSwatch({ radius: 1.35, width: 0.22 }),
      label: "Ringed: gateway",
      members: nodes.filter(({ gateway }) => gateway),
    },
    {
      swatch: ringSwatch({ radius: 0.85, width: 0.35 }),
      label: "Hollow: no coordinates, place estimated",
      members: state.placement === "coordinates" ? nodes.filter(({ facts }) => !facts?.location) : [],
    },
  ];
}

/** @returns {Entry[]} */
function linkEntries() {
  return GRADES.map((grade) => ({
    swatch: linkSwatch(STROKES[grade]),
    label: data.costs.labels[grade],
    members: links.filter((link) => link.grade === grade),
  }));
}

/** Keeps the legend true to the graph. */
export function startLegend() {
  watch(["colouring", "placement"], () => {
    fill(byId("legend"), [row("Nodes", nodeEntries()), row(`Links, ${data.costs.metric}`, linkEntries())]);
  });
}
