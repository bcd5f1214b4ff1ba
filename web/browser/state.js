// @ts-check
/** What the reader has chosen. Each part of the page changes it through `update`, and follows it with `watch`. */
/** @import { Bar, Placement } from "../data.ts" */
/** @import { MeshNode } from "./mesh.js" */
import { data } from "./mesh.js";

/**
 * @typedef {object} State
 * @property {MeshNode | undefined} chosen
 * @property {string} query
 * @property {Bar | undefined} facet The bar of a chart to whose nodes the search is limited.
 * @property {ReadonlySet<MeshNode> | undefined} matches Undefined while nothing is searched for.
 * @property {"firmware" | "state"} colouring
 * @property {Placement} placement
 * @property {"light" | "dark"} theme
 */

/** @type {Readonly<State>} */
export const state = {
  chosen: undefined,
  query: "",
  facet: undefined,
  matches: undefined,
  colouring: data.firmwares.length > 0 ? "firmware" : "state",
  placement: data.placement,
  theme: "light",
};

/** @type {{ keys: (keyof State)[], react: () => void }[]} */
const watchers = [];

/** Calls `react` now, and whenever one of `keys` changes. @param {(keyof State)[]} keys @param {() => void} react */
export function watch(keys, react) {
  watchers.push({ keys, react });
  react();
}

/** Changes the state, and tells those who watch. @param {Partial<State>} changes */
export function update(changes) {
  const before = { ...state };
  Object.assign(state, changes);
  const due = watchers.filter(({ keys }) => keys.some((key) => before[key] !== state[key]));
  for (const { react } of due) react();
}
