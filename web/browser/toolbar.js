// @ts-check
/// <reference lib="dom" />
/** The switches above the graph, and the notice on it. */
import { byId } from "./dom.js";
import { counted } from "./format.js";
import { data, nodes } from "./mesh.js";
import { currentLayout } from "./scene.js";
import { state, update, watch } from "./state.js";

/** Why a choice cannot be made in this report. @type {Record<string, string | false>} */
const OBSTACLES = {
  firmware: data.firmwares.length === 0 && "No node was read",
  coordinates: !data.layouts.coordinates && "No node gives its coordinates",
};

/** @param {"colouring" | "placement"} key */
function startSwitch(key) {
  for (const input of Array.from(byId(key).querySelectorAll("input"))) {
    input.onchange = () => update({ [key]: input.value });
    input.checked = input.value === state[key];
    const obstacle = OBSTACLES[input.value];
    if (!obstacle) continue;
    input.disabled = true;
    input.parentElement?.setAttribute("title", obstacle);
  }
}

function notice() {
  const { focus } = currentLayout();
  if (state.matches) return `${counted(state.matches.size, "node")} found`;
  if (focus) return `${counted(nodes.length - focus.length, "node")} far outside this map`;
  return data.links ? "" : "This dump has no topology. Add one with --topology.";
}

/** Ties the switches to the state. */
export function startToolbar() {
  byId("graph").hidden = nodes.length === 0;
  startSwitch("colouring");
  startSwitch("placement");
  watch(["matches", "placement"], () => byId("notice").textContent = notice());
}
