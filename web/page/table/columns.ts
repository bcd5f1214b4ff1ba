/** The columns of the table of routers. */
import { channelsOf } from "../../../views/search.ts";
import { nodeAnchor } from "../elements/anchors.ts";
import type { Child } from "../elements/dom.ts";
import { nodeSwatch } from "../elements/swatches.ts";
import { firmwareName, formatAvailability, formatDuration, formatTime } from "../format.ts";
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

function stateText({ state: own, record }: MeshNode): string {
  return own === "error" && record?.status === "error" ? record.error.kind : STATE_LOOKS[own].label;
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
  {
    key: "state",
    title: "State",
    text: (node) => state.mesh.crawled ? stateText(node) : "",
    cell: (node) => [nodeSwatch(STATE_LOOKS[node.state]), stateText(node)],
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
  { key: "seen", title: "Last seen", text: (node) => formatTime(lastSeenOf(node) ?? "").slice(0, 16) },
];
