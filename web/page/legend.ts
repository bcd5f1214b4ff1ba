/** Says what the graph's marks mean, and how many there are of each. Lists only those that occur. */
import type { Child } from "./dom.ts";
import { byId, element, fill, muted } from "./dom.ts";
import { formatCount } from "./format.ts";
import { GRADES, lookOf, LOOKS, STROKES } from "./looks.ts";
import { data, links, nodes } from "./mesh.ts";
import { state, watch } from "./state.ts";
import { linkSwatch, nodeSwatch, ringSwatch } from "./swatches.ts";

export type Entry = { swatch: Element; label: string; members: unknown[] };

function row(title: string, entries: Entry[]): Child {
  const items = entries.filter(({ members }) => members.length > 0).map(({ swatch, label, members }) =>
    element("li", {}, [swatch, `${label} `, muted(`(${formatCount(members.length)})`)])
  );
  return items.length > 0 && element("ul", {}, [element("li", {}, [title]), ...items]);
}

function nodeEntries(): Entry[] {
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

function linkEntries(): Entry[] {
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
