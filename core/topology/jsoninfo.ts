/** The replies of olsrd's jsoninfo plugin, from 0.6.3 on. */
import type { Link } from "../model/types.ts";
import { asArray, asObject, asText } from "../model/values.ts";
import { jsonStart, parseSavedJson } from "../text/json.ts";
import type { TopologyBuilder } from "./builder.ts";
import { addOwn, type OwnView } from "./own.ts";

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

/** The JSON with a comma wherever one belongs, and no other. olsrd escapes nothing in its strings. */
function withRightCommas(json: string): string {
  let afterValue = false;
  return json.replace(/"[^"\n]*"|[^\s"{}[\]:,]+|\S/g, (token) => {
    if (token === ",") return " ";
    const comma = afterValue && !"}]:".includes(token) ? "," : "";
    afterValue = !"{[:".includes(token);
    return comma + token;
  });
}

/** Parses a reply, with all tables at the top level whatever the version. Throws a `SpiderError`. */
export function parseJsoninfo(text: string): Record<string, unknown> {
  // 0.6.3 opens an object in the middle of each MID entry and never closes it.
  const json = text.replace(/("alias": ?"[^"\n]{0,64}",)\s*\{/g, "$1");
  try {
    return flatten(parseSavedJson(json));
  } catch (error) {
    // 0.6.6 loses count of its commas in the aliases of MID. Like all versions, it ends with this field.
    if (!json.includes('"timeSinceStartup"')) throw error;
    const start = Math.max(0, jsonStart(json));
    return flatten(parseSavedJson(json.slice(0, start) + withRightCommas(json.slice(start))));
  }
}

/** A JSON number, also one in quotes; undefined for all else. */
export function jsonNumber(value: unknown): number | undefined {
  const number = typeof value === "string" && value.trim() ? Number(value) : value;
  return typeof number === "number" && !Number.isNaN(number) ? number : undefined;
}

type Row = Record<string, unknown>;

function numbersOf(row: Row): { cost: number; lq: number; nlq: number } {
  const sent = row.tcEdgeCost ?? row.linkCost;
  const [cost = NaN, lq = NaN, nlq = NaN] = [sent, row.linkQuality, row.neighborLinkQuality].map(jsonNumber);
  return { cost: sent === "INFINITE" ? Infinity : cost, lq, nlq };
}

type CostReader = (numbers: ReturnType<typeof numbersOf>) => number | null;

/** What turns a row's cost into ETX, or into null when it is infinite. */
function costReader(rows: Row[]): CostReader {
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

function linkOf(row: Row, costOf: CostReader): Link {
  const numbers = numbersOf(row);
  return {
    lastHop: asText(row.lastHopIP ?? row.localIP) ?? "",
    destination: asText(row.destinationIP ?? row.remoteIP) ?? "",
    // With LinkQualityLevel 0 every link costs 0, and its qualities mean nothing.
    ...numbers.cost !== 0 && { ...numbers, cost: costOf(numbers) },
  };
}

function networkOf(row: Row): string {
  return `${asText(row.destination)}/${asText(row.genmask)}`;
}

function addressOf(row: Row): string {
  return asText(row.ipAddress ?? row.ipv4Address ?? row.ipv6Address) ?? "";
}

function ownView(reply: Row, costOf: CostReader): OwnView {
  const rows = (table: unknown): Row[] => asArray(table).map(asObject);
  const config = asObject(reply.config);
  return {
    main: asText(config.mainIp ?? config.mainIpAddress),
    addresses: rows(reply.interfaces).map((row) => addressOf(asObject(row.olsrInterface ?? row))),
    links: rows(reply.links).map((row) => linkOf(row, costOf)),
    deaf: rows(reply.neighbors).filter(({ symmetric }) => symmetric === false).map(addressOf),
    routed: rows(reply.routes).map(({ destination }) => asText(destination) ?? ""),
    networks: rows(config.hna).map(networkOf),
  };
}

/** Adds the tables `topology`, `mid` and `hna` of a parsed reply to `builder`. The other tables give `own`. */
export function readJsoninfo(value: unknown, builder: TopologyBuilder): void {
  const reply = flatten(value);
  const table = (name: string): Row[] => asArray(reply[name]).map(asObject);
  const costOf = costReader(table("topology"));
  table("topology").forEach((row, index) => {
    if (!builder.link(linkOf(row, costOf))) {
      builder.problem(`topology entry ${index + 1}`, "lastHopIP or destinationIP is missing; skipped");
    }
  });
  table("mid").forEach((row, index) => {
    const main = addressOf(asObject(row.main ?? row));
    const aliases = "alias" in row
      ? [row.alias]
      : asArray(row.aliases).map((alias) => asObject(alias).ipAddress);
    const refused = aliases.filter((alias) => !builder.alias(main, asText(alias) ?? ""));
    if (refused.length > 0) builder.problem(`mid entry ${index + 1}`, "an alias is not an address; skipped");
  });
  table("hna").forEach((row, index) => {
    if (!builder.network(networkOf(row), asText(row.gateway) ?? "")) {
      builder.problem(`hna entry ${index + 1}`, "it needs a network and a gateway; skipped");
    }
  });
  builder.showsNetworks ||= Array.isArray(reply.hna);
  addOwn(ownView(reply, costOf), builder);
}
