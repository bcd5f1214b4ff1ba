/** The two search fields, the routers that they offer, and the button that shows a chart's filter. */
import { anchor } from "./elements/anchors.ts";
import { byId, muted, refill } from "./elements/dom.ts";
import { gradualList } from "./elements/lists.ts";
import { nodeSwatch } from "./elements/swatches.ts";
import { lookOf } from "./looks.ts";
import { type MeshNode, nodeCalled } from "./mesh.ts";
import { NARROW } from "./narrow.ts";
import { state, update, watch } from "./state.ts";
import { nodeAddress } from "./subject.ts";
import { choose } from "./url.ts";

/** Chooses the node whose name or address was typed in full, or else the first that matches. */
function chooseMatch(): void {
  const [first] = state.matches ?? [];
  const node = nodeCalled(state.mesh, state.query) ?? first;
  if (node) choose(nodeAddress(node));
}

function offer(node: MeshNode): HTMLElement {
  const notes = [node.hostname && node.id, node.site, node.state === "gone" && "gone"].filter(Boolean);
  return anchor(nodeAddress(node), [
    nodeSwatch(lookOf(node, state.colouring)),
    node.name,
    muted(` ${notes.join(", ")}`),
  ]);
}

/** Those that were found by their name come first. */
function showOffers(): void {
  const typed = state.query.trim().toLowerCase();
  const isNamed = ({ name }: MeshNode) => Number(name.toLowerCase().includes(typed));
  const found = [...state.matches ?? []].sort((a, b) => isNamed(b) - isNamed(a));
  byId("offers").hidden = found.length === 0;
  refill(byId("offers"), [gradualList(found, { key: `offers ${typed}`, first: 5, render: offer })]);
}

/** Ties the fields to the state. */
export function startSearch(): void {
  for (const id of ["find", "search"]) {
    const field = byId(id) as HTMLInputElement;
    field.oninput = () => update({ query: field.value });
    field.onkeydown = ({ key }) => {
      if (key === "Enter") chooseMatch();
    };
    watch(["query"], () => {
      if (field.value !== state.query) field.value = state.query;
    });
  }
  // A phone's keyboard would cover what is offered below the field.
  byId("find").onfocus = () => NARROW.matches && byId("find").scrollIntoView();
  watch(["matches", "colouring"], showOffers);
  const facet = byId("facet");
  facet.onclick = () => {
    update({ bar: "" });
    byId("search").focus();
  };
  watch(["bar"], () => {
    facet.hidden = !state.bar;
    facet.textContent = `${state.bar} ×`;
  });
}
