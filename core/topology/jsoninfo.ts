/** The replies of olsrd's jsoninfo plugin, from 0.6.3 on. */
import { parseSavedJson } from "../json_text.ts";
import { asArray, asObject, asText } from "../values.ts";
import type { TopologyBuilder } from "./builder.ts";

/** Up to 0.9.0.3, costs are ETX times this. */
const OLD_SCALE = 1024;
const INFINITE_ETX = 4096;

/** All tables at the top level, where 0.6.3 has a list of objects under `data`. */
function flatten(value: unknown): Record<string, unknown> {
  const reply = asObject(value);
  if (!Array.isArray(reply.data)) return reply;
  return Object.fromEntries(reply.data.flatMap((part) => Object.entries(asObject(part))));
}

/** Parses a reply, with all tables at the top level whatever the version. Throws a `SpiderError`. */
export function parseJsoninfo(text: string): Record<string, unknown> {
  // 0.6.3 opens an object in the middle of each MID entry and never closes it.
  return flatten(parseSavedJson(text.replace(/("alias": ?"[^"\n]{0,64}",)\s*\{/g, "$1")));
}

/** A JSON number, also one in quotes; undefined for all else. */
export function jsonNumber(value: unknown): number | undefined {
  const number = typeof value === "string" && value.trim() ? Number(value) : value;
  return typeof number === "number" && !Number.isNaN(number) ? number : undefined;
}

function readLinks(rows: Record<string, unknown>[], builder: TopologyBuilder): void {
  // 4096 is ETX 4 on the old scale and infinite on the new, so the scale is told by what only the new has.
  const isEtx = rows.some((row) => "pathCost" in row || !Number.isInteger(jsonNumber(row.tcEdgeCost) ?? 0));
  rows.forEach((row, index) => {
    const etx = (jsonNumber(row.tcEdgeCost) ?? NaN) / (isEtx ? 1 : OLD_SCALE);
    const added = builder.link({
      lastHop: asText(row.lastHopIP) ?? "",
      destination: asText(row.destinationIP) ?? "",
      lq: jsonNumber(row.linkQuality),
      nlq: jsonNumber(row.neighborLinkQuality),
      cost: etx >= INFINITE_ETX || row.tcEdgeCost === "INFINITE" ? null : etx,
    });
    if (!added) {
      builder.problem(`topology entry ${index + 1}`, "lastHopIP or destinationIP is missing; skipped");
    }
  });
}

/** Adds the tables `topology`, `mid` and `hna` of a parsed reply to `builder`. */
export function readJsoninfo(value: unknown, builder: TopologyBuilder): void {
  const reply = flatten(value);
  const table = (name: string): Record<string, unknown>[] => asArray(reply[name]).map(asObject);
  readLinks(table("topology"), builder);
  table("mid").forEach((row, index) => {
    const main = asText(asObject(row.main).ipAddress ?? row.ipAddress ?? row.ipv4Address) ?? "";
    const aliases = "alias" in row
      ? [row.alias]
      : asArray(row.aliases).map((alias) => asObject(alias).ipAddress);
    const refused = aliases.filter((alias) => !builder.alias(main, asText(alias) ?? ""));
    if (refused.length > 0) builder.problem(`mid entry ${index + 1}`, "an alias is not an address; skipped");
  });
  table("hna").forEach((row, index) => {
    if (!builder.network(`${asText(row.destination)}/${asText(row.genmask)}`, asText(row.gateway) ?? "")) {
      builder.problem(`hna entry ${index + 1}`, "it needs a network and a gateway; skipped");
    }
  });
}
