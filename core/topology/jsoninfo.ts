/** The replies of olsrd's jsoninfo plugin, from 0.6.3 on. */
import { asArray, asObject, asText } from "../model/values.ts";
import { parseSavedJson } from "../text/json.ts";
import type { TopologyBuilder } from "./builder.ts";

/** olsrd's own cost of a broken link. Its costs are ETX times 1024, or times 65535 with the algorithm etx_fpm. */
const BROKEN = 4194304;
const [SCALE, FPM_SCALE] = [1024, 65535];
/** Below this link quality, olsrd calls a link broken. */
const LEAST_QUALITY = 0.1;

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

type Row = Record<string, unknown>;

function numbersOf(row: Row): { cost: number; lq: number; nlq: number } {
  const [cost = NaN, lq = NaN, nlq = NaN] = [row.tcEdgeCost, row.linkQuality, row.neighborLinkQuality].map(
    jsonNumber,
  );
  return { cost: row.tcEdgeCost === "INFINITE" ? Infinity : cost, lq, nlq };
}

/** What turns a row's cost into ETX, or into null when it is infinite. */
function costReader(rows: Row[]): (numbers: ReturnType<typeof numbersOf>) => number | null {
  // From 0.9.5 olsrd divides by the scale itself. 4096 is then infinite, and before that it is ETX 4, so the two
  // are told apart by what only the newer replies have.
  if (rows.some((row) => "pathCost" in row || numbersOf(row).cost % 1 > 0)) {
    return ({ cost, lq, nlq }) => {
      const isBrokenFpm = Math.abs(cost - BROKEN / FPM_SCALE) < 0.001 && Math.min(lq, nlq) < LEAST_QUALITY;
      return cost >= BROKEN / SCALE || isBrokenFpm ? null : cost;
    };
  }
  // ETX is 1 / (LQ × NLQ), so that product shows the scale.
  const scales = rows.map(numbersOf).filter(({ cost }) => cost < BROKEN).map(({ cost, lq, nlq }) =>
    cost * lq * nlq
  );
  const scale = scales.length > 0 && scales.every((product) => product > FPM_SCALE / 2) ? FPM_SCALE : SCALE;
  return ({ cost }) => cost >= BROKEN ? null : cost / scale;
}

function readLinks(rows: Row[], builder: TopologyBuilder): void {
  const costOf = costReader(rows);
  rows.forEach((row, index) => {
    const numbers = numbersOf(row);
    const added = builder.link({
      lastHop: asText(row.lastHopIP) ?? "",
      destination: asText(row.destinationIP) ?? "",
      ...numbers,
      cost: costOf(numbers),
    });
    if (!added) {
      builder.problem(`topology entry ${index + 1}`, "lastHopIP or destinationIP is missing; skipped");
    }
  });
}

/** Adds the tables `topology`, `mid` and `hna` of a parsed reply to `builder`. */
export function readJsoninfo(value: unknown, builder: TopologyBuilder): void {
  const reply = flatten(value);
  const table = (name: string): Row[] => asArray(reply[name]).map(asObject);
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
