// @ts-check
/// <reference lib="dom" />
/** The switches above the graph, and the notice on it. */
import { byId } from "./dom.js";
import { counted } from "./format.js";
import { data, nodes } from "./mesh.js";
import { currentLayout } from "./scene.js";
import { state, update, watch } from "./state.js";

/** @param {"colouring" | "placement"} key */
function startSwitch(key) {
  for (const input of Array.from(byId(key).querySelectorAll("input"))) {
    input.onchange = () => update({ [key]: input.value });
    input.checked = input.value === state[key];
    if (input.value !== "coordinates" || data.layouts.coordinates) continue;
    input.disabled = true;
    input.parentElement?.setAttribute("title", "No node gives its coordinates");
  }
}

function notice() {
  const { focus } = currentLayout();
  if (nodes.length === 0) return "This dump has no nodes.";
  if (state.matches) return `${counted(state.matches.size, "node")} found`;
  if (focus) return `${counted(nodes.length - focus.length, "node")} far outside this map`;
  return data.links ? "" : "This dump has no links. Add them with --topology.";
}

/** Ties the switches to the state. */
export function startToolbar() {
  startSwitch("colouring");
  startSwitch("placement");
  watch(["matches", "placement"], () => byId("notice").textContent = notice());
}
