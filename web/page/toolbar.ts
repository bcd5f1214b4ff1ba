/** The switches above the graph, and the notice on it. */
import { byId } from "./dom.ts";
import { counted } from "./format.ts";
import { data, nodes } from "./mesh.ts";
import { currentLayout } from "./scene.ts";
import { state, update, watch } from "./state.ts";

/** Why a choice cannot be made in this report. */
const OBSTACLES: Record<string, string | false> = {
  firmware: data.firmwares.length === 0 && "No node was read",
  coordinates: !data.layouts.coordinates && "No node gives its coordinates",
};

function startSwitch(key: "colouring" | "placement") {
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
