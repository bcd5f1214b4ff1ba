/** The table as a file for a spreadsheet. */
import { channelsOf } from "../../../views/search.ts";
import { inert } from "../../../views/spreadsheet.ts";
import { lastSeenOf, type MeshNode, uptimeOf } from "../mesh.ts";

type Value = string | number | undefined;

const FIELDS: Record<string, (node: MeshNode) => Value> = {
  address: ({ id }) => id,
  name: ({ hostname }) => hostname,
  state: ({ state }) => state,
  firmware: ({ firmware }) => firmware?.name ?? firmware?.type,
  version: ({ firmware }) => firmware?.version,
  year: ({ firmware }) => firmware?.year,
  model: ({ facts }) => facts?.model,
  channels: (node) => channelsOf(node).join(" "),
  uptime: uptimeOf,
  availability: ({ availability }) => availability?.toFixed(4),
  links: ({ degree }) => degree,
  findings: ({ findings }) => findings.length,
  latitude: ({ location }) => location?.latitude,
  longitude: ({ location }) => location?.longitude,
  lastSeen: lastSeenOf,
};

function cellOf(value: Value): string {
  const text = inert(String(value ?? ""));
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * Returns a row for each node. The sites come last, so that no other column moves for them. Without the byte order
 * mark, Excel would garble names.
 */
export function toCsv(nodes: readonly MeshNode[], { withSites = false } = {}): string {
  const fields: typeof FIELDS = withSites ? { ...FIELDS, site: ({ site }) => site } : FIELDS;
  const rows = [
    Object.keys(fields),
    ...nodes.map((node) => Object.values(fields).map((field) => field(node))),
  ];
  return `\ufeff${rows.map((row) => `${row.map(cellOf).join(",")}\r\n`).join("")}`;
}
