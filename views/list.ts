/** The routers of a mesh as rows: chosen, sorted, and written as a table or as CSV. */
import { stringify } from "csv-stringify/sync";
import { liveInterfaces } from "../core/mesh/identity.ts";
import {
  factsOf,
  failureOf,
  firmwareOf,
  type Mesh,
  type MeshRouter,
  readingsOf,
  ROUTER_STATES,
  type RouterState,
} from "../core/mesh/mesh.ts";
import { rowOf as registerRowOf } from "../core/mesh/register.ts";
import { memoised } from "../core/model/values.ts";
import { printable } from "../core/text/format.ts";
import { soleHead } from "../monitor/incidents/groups.ts";
import { outagesOf } from "../monitor/outages.ts";
import type { MeshWithPast } from "../monitor/past.ts";
import { fold, searchFor } from "./search.ts";
import { inert } from "./spreadsheet.ts";
import { type Column, linesToText, type Screen, type Style, table } from "./terminal.ts";
import { availabilityText, shortTime } from "./words.ts";

export const STATE_STYLES: Record<RouterState, Style | undefined> = {
  ok: "green",
  stale: "yellow",
  error: "yellow",
  unvisited: "faint",
  gone: "red",
};

export interface Row {
  router: MeshRouter;
  owner?: string;
  /** Why it is gone, or could not be read. */
  why?: string;
  firmware?: string;
  year?: number;
  model?: string;
  channels: number[];
  /** In seconds. */
  uptime?: number;
  /** When a topology last named it, or else when it was last read. */
  lastSeen?: string;
  availability?: number;
}

/** A router must pass every filter that is given, and within one, any of its values. */
export interface Filters {
  state?: RouterState[];
  /** Whole names, in any letter case. */
  site?: string[];
  owner?: string[];
  /** Parts of the firmware's name, type or version. */
  firmware?: string[];
  channel?: number[];
  /** Firmware from before this year. */
  olderThan?: number;
  /** All must match, as `searchFor` has it. */
  words?: string[];
}

/** Rows without the value come last. The mesh has its routers in address order. */
const SORT_KEYS = {
  "address": () => 0,
  "name": ({ router }) => router.hostname,
  "state": ({ router }) => ROUTER_STATES.indexOf(router.state),
  "site": ({ router }) => router.site,
  "owner": ({ owner }) => owner,
  "firmware": ({ firmware }) => firmware,
  "year": ({ year }) => year,
  "model": ({ model }) => model,
  "channel": ({ channels }) => channels[0],
  "uptime": ({ uptime }) => uptime,
  "last-seen": ({ lastSeen }) => lastSeen,
  "availability": ({ availability }) => availability,
  "why": ({ why }) => why,
} satisfies Record<string, (row: Row) => string | number | undefined>;

export type SortKey = keyof typeof SORT_KEYS;

export const SORT_NAMES = Object.keys(SORT_KEYS) as SortKey[];

const HEADINGS: Record<string, SortKey> = {
  channels: "channel",
  chan: "channel",
  up: "uptime",
  seen: "last-seen",
  lastseen: "last-seen",
  avail: "availability",
};

/** Returns the key that a word means, which may be a heading of the table; undefined when it means none. */
export function sortKeyOf(text: string): SortKey | undefined {
  const word = text.trim().toLowerCase().replace(/[ _]/, "-");
  return SORT_NAMES.find((key) => key === word) ??
    (Object.hasOwn(HEADINGS, word) ? HEADINGS[word] : undefined);
}

const causesIn = memoised((mesh: MeshWithPast) =>
  new Map(
    outagesOf(mesh).flatMap((outage) => {
      const head = soleHead(outage);
      const cause = head === undefined ? "cut off" : `behind ${mesh.routers.get(head)?.hostname ?? head}`;
      return outage.routers.map((id) => [id, id === head ? "lost its own links" : cause]);
    }),
  )
);

function rowOf(mesh: MeshWithPast, router: MeshRouter): Row {
  const failure = failureOf(router);
  const [facts, firmware] = [factsOf(router), firmwareOf(router)];
  const channels = new Set(liveInterfaces(facts).flatMap(({ wlan }) => wlan?.channel ?? []));
  return {
    router,
    owner: registerRowOf(mesh, router)?.owner,
    why: router.state === "gone"
      ? causesIn(mesh).get(router.id)
      : failure && `${failure.kind}: ${failure.message}`,
    firmware: firmware && (firmware.name ?? `${firmware.type} ${firmware.version ?? ""}`.trim()),
    year: firmware?.year,
    model: facts?.model,
    channels: [...channels].sort((a, b) => a - b),
    uptime: readingsOf(router)?.uptime,
    lastSeen: router.lastSeen ?? facts?.time,
    availability: mesh.past?.availability(router.id),
  };
}

function hasPart(texts: (string | undefined)[], part: string): boolean {
  return texts.some((text) => fold(text ?? "").includes(fold(part)));
}

function firmwareWords(router: MeshRouter): (string | undefined)[] {
  const { name, type, version } = firmwareOf(router) ?? {};
  // ff-spider's word for all of OpenWrt is Backfire, which is also the name of one release.
  return [name, version, name && type === "Backfire" ? undefined : type];
}

/** Returns the rows of the routers that pass the filters, in address order. */
export function selectRows(
  mesh: Mesh,
  { state, site, owner, firmware, channel, olderThan, words = [] }: Filters,
): Row[] {
  const matches = searchFor(words.join(" "));
  return Array.from(mesh.routers.values(), (router) => rowOf(mesh, router)).filter(({ router, ...row }) =>
    (state?.includes(router.state) ?? true) &&
    (site?.some((name) => fold(name) === fold(router.site ?? "")) ?? true) &&
    (owner?.some((name) => fold(name) === fold(row.owner ?? "")) ?? true) &&
    (firmware?.some((part) => hasPart(firmwareWords(router), part)) ?? true) &&
    (channel?.some((number) => row.channels.includes(number)) ?? true) &&
    (olderThan === undefined || (row.year ?? Infinity) < olderThan) &&
    matches(router)
  );
}

/** Returns rows that are in address order, sorted by a key. Numbers within names count as numbers. */
export function sortRows(rows: Row[], { sort, reverse }: { sort: SortKey; reverse?: boolean }): Row[] {
  const keyOf: (row: Row) => string | number | undefined = SORT_KEYS[sort];
  const { compare } = new Intl.Collator("en", { numeric: true });
  const known = rows.filter((row) => keyOf(row) !== undefined).sort((a, b) => {
    const [x, y] = [keyOf(a), keyOf(b)];
    return typeof x === "number" && typeof y === "number" ? x - y : compare(String(x), String(y));
  });
  return [...reverse ? known.reverse() : known, ...rows.filter((row) => keyOf(row) === undefined)];
}

/** Returns the table. The column of the key that the rows were `chosenBy` stays, however narrow the screen. */
export function formatTable(
  rows: Row[],
  { screen, now, chosenBy }: { screen: Screen; now: Date; chosenBy: SortKey[] },
): string {
  const text = (value?: string | number): string => printable(String(value ?? ""));
  const allAreUnwell = rows.every(({ router }) => router.state !== "ok");
  const columns: Record<SortKey, Column<Row>> = {
    "address": { title: "ADDRESS", cell: ({ router }) => text(router.id), least: 39 },
    "name": { title: "NAME", cell: ({ router }) => text(router.hostname), least: 10 },
    "state": {
      title: "STATE",
      cell: ({ router }) => router.state,
      style: (row) => STATE_STYLES[row.router.state],
    },
    "site": { title: "SITE", cell: ({ router }) => text(router.site), least: 8, spare: 0.5 },
    "owner": { title: "OWNER", cell: ({ owner }) => text(owner), least: 8, spare: 4.5 },
    "firmware": { title: "FIRMWARE", cell: ({ firmware }) => text(firmware), least: 13, spare: 1 },
    "year": { title: "YEAR", cell: ({ year }) => text(year), spare: 7 },
    "model": { title: "MODEL", cell: ({ model }) => text(model), least: 6, spare: 5 },
    "channel": {
      title: "CHANNELS",
      short: "CHAN",
      cell: ({ channels }) => channels.join(","),
      least: 6,
      spare: 3,
    },
    "uptime": {
      title: "UPTIME",
      short: "UP",
      cell: ({ uptime }) => uptime === undefined ? "" : shortTime(1000 * uptime),
      alignRight: true,
      spare: 4,
    },
    "last-seen": {
      title: "LAST SEEN",
      short: "SEEN",
      cell: ({ lastSeen }) =>
        lastSeen && shortTime(now.getTime() - Date.parse(lastSeen)).replace(/^0m/, "now"),
      alignRight: true,
      spare: 2,
    },
    "availability": {
      title: "AVAIL",
      cell: ({ availability }) => availability === undefined ? "" : availabilityText(availability),
      alignRight: true,
      spare: 6,
    },
    // Beside routers that are well, it would take too much room.
    "why": {
      title: "WHY",
      cell: ({ why }) => allAreUnwell || chosenBy.includes("why") ? text(why) : "",
      least: 28,
    },
  };
  for (const key of chosenBy) delete columns[key].spare;
  // Below these widths, the further columns would cost the names too much.
  for (const [key, width] of [["year", 110], ["availability", 100]] as const) {
    if (screen.columns < width && !chosenBy.includes(key)) columns[key].cell = () => "";
  }
  return linesToText(table(rows, Object.values(columns), screen));
}

/** Returns the rows as CSV, with whole values: times in UTC, and the uptime in seconds. */
export function formatCsv(rows: Row[], { register }: Pick<Mesh, "register"> = {}): string {
  const records = rows.map(({ router, channels, ...row }) => ({
    ...row,
    address: router.id,
    name: router.hostname,
    site: router.site,
    state: router.state,
    version: firmwareOf(router)?.version,
    channels: channels.join(" "),
    error: failureOf(router)?.kind,
  }));
  const columns =
    "address name state firmware version year model channels uptime lastSeen availability error";
  return stringify(records, {
    columns: [...columns.split(" "), ...register ? ["site", "owner"] : []],
    header: true,
    cast: { string: inert },
  });
}
