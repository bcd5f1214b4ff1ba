/** What the reader has chosen. Each part of the page changes it through `update`, and follows it with `watch`. */
import type { Bar } from "../data/types.ts";
import type { Placement } from "../options.ts";
import type { MeshNode } from "./mesh.ts";
import { data } from "./mesh.ts";

interface State {
  chosen: MeshNode | undefined;
  query: string;
  /** The bar of a chart to whose nodes the search is limited. */
  facet: Bar | undefined;
  /** Undefined while nothing is searched for. */
  matches: ReadonlySet<MeshNode> | undefined;
  colouring: "firmware" | "state";
  placement: Placement;
  theme: "light" | "dark";
}

export const state: Readonly<State> = {
  chosen: undefined,
  query: "",
  facet: undefined,
  matches: undefined,
  colouring: data.firmwares.length > 0 ? "firmware" : "state",
  placement: data.placement,
  theme: "light",
};

const watchers: { keys: (keyof State)[]; react: () => void }[] = [];

/** Calls `react` now, and whenever one of `keys` changes. */
export function watch(keys: (keyof State)[], react: () => void) {
  watchers.push({ keys, react });
  react();
}

/** Changes the state, and tells those who watch. */
export function update(changes: Partial<State>) {
  const before = { ...state };
  Object.assign(state, changes);
  const due = watchers.filter(({ keys }) => keys.some((key) => before[key] !== state[key]));
  for (const { react } of due) react();
}
