/** The two search fields, and the button that shows a chart's filter. */
import { byId } from "./elements/dom.ts";
import { nodeCalled } from "./mesh.ts";
import { state, update, watch } from "./state.ts";
import { nodeAddress } from "./subject.ts";
import { choose } from "./url.ts";

/** Chooses the node whose name or address was typed in full, or else the first that matches. */
function chooseMatch(): void {
  const [first] = state.matches ?? [];
  const node = nodeCalled(state.mesh, state.query) ?? first;
  if (node) choose(nodeAddress(node));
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
