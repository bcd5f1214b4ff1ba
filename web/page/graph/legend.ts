/** Says what the graph's marks mean, and how many there are of each. Lists only those that occur. */
import { groupBy } from "../../../core/model/values.ts";
import { byId, type Child, element, fill, muted } from "../elements/dom.ts";
import { linkSwatch, nodeSwatch, ringSwatch } from "../elements/swatches.ts";
import { formatCount } from "../format.ts";
import { GRADES, LONG_GONE, lookOf, STATE_LOOKS, STROKES } from "../looks.ts";
import { state, watch } from "../state.ts";
import { isShown } from "./scene.ts";

/** A longer legend helps nobody. The rarest firmwares are still in the chart. */
const MOST_FIRMWARES = 16;

interface Entry {
  swatch: Element;
  label: string;
  members: unknown[];
}

function row(title: string, entries: Entry[]): Child {
  const items = entries.filter(({ members }) => members.length > 0).map(({ swatch, label, members }) =>
    element("li", {}, [swatch, `${label} `, muted(`(${formatCount(members.length)})`)])
  );
  return items.length > 0 && element("ul", {}, [element("li", {}, [title]), ...items]);
}

function nodeEntries(): Entry[] {
  const nodes = state.drawn.nodes.filter(({ isMissing }) => !isMissing);
  const groups = groupBy(nodes, (node) => lookOf(node, state.colouring));
  const states = [...Object.values(STATE_LOOKS), LONG_GONE];
  const firmwares = [...groups].filter(([look]) => !states.includes(look))
    .sort(([, a], [, b]) => b.length - a.length).slice(0, MOST_FIRMWARES).map(([look]) => look);
  return [
    ...[...firmwares, ...states].map((look) => ({
      swatch: nodeSwatch(look),
      label: look.label,
      members: groups.get(look) ?? [],
    })),
    { swatch: ringSwatch(), label: "Ringed: gateway", members: nodes.filter(({ gateway }) => gateway) },
  ];
}

function linkEntries(): Entry[] {
  const { links, data } = state.drawn;
  return GRADES.map((grade) => ({
    swatch: linkSwatch(STROKES[grade]),
    label: data.costs.labels[grade],
    members: links.filter((link) => link.grade === grade && isShown(link)),
  }));
}

/** Keeps the legend true to the graph. */
export function startLegend(): void {
  watch(["drawn", "colouring", "tunnels"], () => {
    const { metric } = state.mesh.data.costs;
    fill(byId("legend"), [row("Routers", nodeEntries()), row(`Links, ${metric}`, linkEntries())]);
  });
}
