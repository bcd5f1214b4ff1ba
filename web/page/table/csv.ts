/** The table as a file for a spreadsheet. */
import { channelsOf, lastSeenOf, type MeshNode, uptimeOf } from "../mesh.ts";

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

/** A router chooses its own name, and a spreadsheet runs text that starts like a formula. An apostrophe stops that. */
function cellOf(value: Value): string {
  const text = String(value ?? "");
  const harmless = /^\s*[=+\-@]/.test(text) && !/^-[\d.]+$/.test(text) ? `'${text}` : text;
  // Where a spreadsheet splits at semicolons, it ignores the quotes of all but the first field.
  const whole = harmless.replace(/;(?=[\s"]*[=+\-@])/g, ";'");
  return /[",;\r\n]/.test(whole) ? `"${whole.replaceAll('"', '""')}"` : whole;
}

/** Returns a row for each node. Without the byte order mark, Excel would garble names. */
export function toCsv(nodes: readonly MeshNode[]): string {
  const rows = [
    Object.keys(FIELDS),
    ...nodes.map((node) => Object.values(FIELDS).map((field) => field(node))),
  ];
  return `\ufeff${rows.map((row) => `${row.map(cellOf).join(",")}\r\n`).join("")}`;
}
