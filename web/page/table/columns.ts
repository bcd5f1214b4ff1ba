/** The columns of the table of routers. */
import { failureOf, ROUTER_STATES } from "../../../core/mesh/mesh.ts";
import { channelsOf } from "../../../views/search.ts";
import { nodeAnchor } from "../elements/anchors.ts";
import { type Child, muted } from "../elements/dom.ts";
import { nodeSwatch } from "../elements/swatches.ts";
import { firmwareName, formatAvailability, formatDuration, formatMinute } from "../format.ts";
import { STATE_LOOKS } from "../looks.ts";
import { lastSeenOf, type MeshNode, uptimeOf } from "../mesh.ts";
import { state } from "../state.ts";

export interface Column {
  /** Its class, and its name in the URL. */
  key: string;
  title: string;
  /** What is shown without `cell`, and sorted by without `rank`. Empty when unknown. */
  text(node: MeshNode): string;
  cell?(node: MeshNode): Child[];
  rank?(node: MeshNode): number | undefined;
  /** Set flush right, and sorted from the highest at first. */
  count?: boolean;
}

/** `Up`, and why its last visit failed if it did. */
function stateWords(node: MeshNode): [state: string, failure: string] {
  const kind = failureOf(node)?.kind;
  return node.state === "gone" ? ["Gone", ""] : ["Up", kind ? `, ${kind}` : ""];
}

function stateCell(node: MeshNode): Child[] {
  const [word, failure] = stateWords(node);
  return [nodeSwatch(STATE_LOOKS[node.state === "gone" ? "gone" : "ok"]), word, muted(failure)];
}

export const COLUMNS: Column[] = [
  {
    key: "address",
    title: "Address",
    text: ({ id }) => id,
    rank: ({ index }) => index,
    cell: (node) => [nodeAnchor(node, node.id)],
  },
  { key: "name", title: "Name", text: ({ hostname }) => hostname ?? "" },
  { key: "site", title: "Site", text: ({ site }) => site ?? "" },
  {
    key: "state",
    title: "State",
    text: (node) =>
      state.mesh.crawled || state.mesh.data.past || node.state === "gone" ? stateWords(node).join("") : "",
    rank: ({ state }) => ROUTER_STATES.indexOf(state),
    cell: stateCell,
  },
  { key: "firmware", title: "Firmware", text: firmwareName },
  { key: "model", title: "Model", text: ({ facts }) => facts?.model ?? "" },
  {
    key: "channels",
    title: "Channels",
    text: (node) => channelsOf(node).join(", "),
    rank: (node) => channelsOf(node)[0],
  },
  {
    key: "uptime",
    title: "Uptime",
    count: true,
    text: (node) => formatDuration(uptimeOf(node)),
    rank: uptimeOf,
  },
  {
    key: "availability",
    title: "Available",
    count: true,
    text: ({ availability }) => formatAvailability(availability),
    rank: ({ availability }) => availability,
  },
  {
    key: "links",
    title: "Links",
    count: true,
    text: ({ degree }) => state.mesh.data.links ? String(degree) : "",
  },
  { key: "findings", title: "Findings", count: true, text: ({ findings }) => String(findings.length || "") },
  { key: "seen", title: "Last seen", text: (node) => formatMinute(lastSeenOf(node) ?? "") },
];
