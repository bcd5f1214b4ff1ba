/** What the page shows. Each part of the page changes it through `update`, and follows it with `watch`. */
import type { Moment, Timeline } from "../data/types.ts";
import { byId } from "./elements/dom.ts";
import { matchesOf } from "./matches.ts";
import { join, type MeshNode, type PageMesh } from "./mesh.ts";
import { type Subject, subjectAt } from "./subject.ts";
import { meshDuring } from "./then.ts";

/** What the reader has asked for. It is all text, so it fits into the URL and outlasts a refresh of the mesh. */
export interface View {
  /** Of the chosen subject; empty for none. */
  address: string;
  query: string;
  /** The label of the bar of a chart, or of the count in the head, to whose nodes the search is limited. */
  bar: string;
  /** `firmware` or `state`. */
  colouring: string;
  /** `links` or `coordinates`. */
  placement: string;
  /** `show` or `hide`. */
  tunnels: string;
  /** The key of the table's column, after a minus for descending. */
  sort: string;
  /** Of the history: `7d`, `all`, or two times with `..` between them. */
  range: string;
}

interface Given extends View {
  mesh: PageMesh;
  theme: "light" | "dark";
  /** Of the range, once it is there. */
  timeline?: Timeline;
  /** Of the incident that was chosen last. */
  moment?: Moment;
}

interface State extends Given {
  chosen?: Subject;
  /** What the graph shows: the mesh, or that of the chosen incident. */
  drawn: PageMesh;
  /** Undefined while nothing is searched for. */
  matches?: ReadonlySet<MeshNode>;
}

const mesh = join(JSON.parse(byId("data").textContent ?? ""));

export const FIRST_VIEW: Readonly<View> = {
  address: "",
  query: "",
  bar: "",
  colouring: mesh.nodes.some(({ facts }) => facts) ? "firmware" : "state",
  placement: mesh.data.placement,
  tunnels: "show",
  sort: "address",
  range: "30d",
};

const current: State = { ...FIRST_VIEW, mesh, drawn: mesh, theme: "light" };

export const state: Readonly<State> = current;

const watchers: { keys: (keyof State)[]; react: () => void }[] = [];

/** Calls `react` now, and whenever one of `keys` changes. */
export function watch(keys: (keyof State)[], react: () => void): void {
  watchers.push({ keys, react });
  react();
}

function followAddress(): void {
  const { mesh, address, timeline, moment } = state;
  const { down, past } = mesh.data;
  const incidents = [
    ...down,
    ...moment ? [moment.incident] : [],
    ...(past?.timeline ?? timeline)?.incidents ?? [],
  ];
  const chosen = current.chosen = subjectAt(mesh, address, incidents);
  current.drawn = chosen?.kind === "incident"
    ? meshDuring(mesh, chosen.incident, moment?.incident.id === chosen.incident.id ? moment : undefined)
    : mesh;
}

/** Changes the state, and tells those who watch. */
export function update(changes: Partial<Given>): void {
  const before = { ...state };
  const changed = (keys: (keyof State)[]) => keys.some((key) => before[key] !== state[key]);
  Object.assign(current, changes);
  if (changed(["mesh", "address", "moment"])) followAddress();
  if (changed(["mesh", "query", "bar"])) current.matches = matchesOf(state.mesh, state);
  for (const { react } of watchers.filter(({ keys }) => changed(keys))) react();
}
