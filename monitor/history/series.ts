/** Readings over time, thinned or not, under the ids of a mesh's routers. */
import type { Mesh } from "../../core/mesh/mesh.ts";
import { compact, memoised } from "../../core/model/values.ts";
import type { Point, Series, SeriesQuery, Subject } from "../past.ts";
import { addressTexts, type Entry, type Source } from "./catalogue.ts";
import { Database } from "./database.ts";
import {
  LINK_READINGS,
  READING_TABLES,
  type ReadingTable,
  ROUTER_READINGS,
  SIGNAL_READINGS,
  toSeconds,
} from "./schema.ts";

/** What a row of readings is about: for each column, the series that it feeds, and what its values are divided by. */
type Feeds = [column: string, subject: Subject, unit: number][];

type Resolve = (address: string) => string;

/** Returns the SQL for a table's readings or spans between `?1` and `?2`, all in the columns of spans. */
export function samplesOf({ name, subject, values }: ReadingTable, kind: "readings" | "spans"): string {
  const columns = Object.entries(values).flatMap(([value, sql]) =>
    ["low", "mean", "high"].map((part) =>
      kind === "spans" ? `${value}_${part}` : `${sql} AS ${value}_${part}`
    )
  );
  return `SELECT time, ${subject} AS subject, ${kind === "spans" ? "count" : "1 AS count"}, ${
    columns.join(", ")
  }
    FROM ${name}_${kind} WHERE time BETWEEN ?1 AND ?2`;
}

/** Returns the SQL for the low, mean and high of a group of samples. */
export function summaryOf(value: string): [low: string, mean: string, high: string] {
  const mean = `sum(1.0 * ${value}_mean * count) / sum(iif(${value}_mean IS NULL, 0, count))`;
  return [`min(${value}_low)`, mean, `max(${value}_high)`];
}

function linkFeeds(
  db: Database,
  mesh: Mesh,
  idOf: (id: number | null | undefined) => string,
): [number, Feeds][] {
  const places = new Map(Array.from(mesh.routers.keys(), (id, place) => [id, place]));
  return db.all<Entry & { id: number }>("SELECT * FROM entries WHERE kind IN ('link', 'peer-link')").map(
    (entry) => {
      const ends = [idOf(entry.address), idOf(entry.other)];
      // A router that has moved can have become the other end.
      const isTurned = places.get(ends[0]!)! > places.get(ends[1]!)!;
      const [router = "", peer = ""] = isTurned ? ends.reverse() : ends;
      const feeds = [["lq", isTurned ? "nlq" : "lq"], ["nlq", isTurned ? "lq" : "nlq"], [
        "cost",
        "cost",
      ]] as const;
      const isUsable = entry.forward !== "infinite" && entry.reverse !== "infinite";
      return [
        entry.id,
        feeds.slice(0, isUsable ? 3 : 2).map((
          [column, reading],
        ) => [column, { of: "link", router, peer, reading }, 1000]),
      ];
    },
  );
}

function routerFeeds(db: Database, resolve: Resolve): [number, Feeds][] {
  return db.all<{ id: number; address: string }>("SELECT id, address FROM addresses").map((
    { id, address },
  ) => [id, [
    ["load", { of: "router", router: resolve(address), reading: "load" }, 1000],
    ["memory_free", { of: "router", router: resolve(address), reading: "memory" }, 1],
  ]]);
}

function signalFeeds(db: Database, resolve: Resolve, idOf: (id: number) => string): [number, Feeds][] {
  return db.all<Source & { id: number }>("SELECT * FROM sources").map((source): [number, Feeds] => {
    const [router, name, peer] = [
      idOf(source.address),
      source.interface ?? undefined,
      source.peer ?? source.hostname,
    ];
    if (source.kind === "radio") {
      return [
        source.id,
        (["signal", "noise"] as const).map((
          reading,
        ) => [reading, { of: "radio", router, interface: name ?? "", reading }, 1]),
      ];
    }
    const feeds = [["signal", "signal", 1], ["noise", "noise", 1], ["tx_rate", "txRate", 1000], [
      "rx_rate",
      "rxRate",
      1000,
    ]] as const;
    return [
      source.id,
      peer
        ? feeds.map((
          [column, reading, unit],
        ) => [column, compact({ of: "peer", router, peer: resolve(peer), interface: name, reading }), unit])
        : [],
    ];
  });
}

function isAsked(subject: Subject, { of, router, peer }: SeriesQuery): boolean {
  if (of && !of.includes(subject.of)) return false;
  const ends = "peer" in subject ? [subject.router, subject.peer] : [subject.router];
  if (router === undefined) return true;
  if (peer !== undefined) return ends.includes(router) && ends.includes(peer);
  return subject.of === "link" ? ends.includes(router) : subject.router === router;
}

/** Adds a point to a series. Two subjects feed one series where a router moved, or a link turned infinite and back. */
function addPoint({ points }: Series, point: Point): void {
  const last = points.at(-1);
  if (last?.time !== point.time) points.push(point);
  else {Object.assign(last, {
      low: Math.min(last.low, point.low),
      mean: (last.mean + point.mean) / 2,
      high: Math.max(last.high, point.high),
    });}
}

function readSeries(
  db: Database,
  [table, all]: [ReadingTable, [number, Feeds][]],
  query: SeriesQuery & { to: number },
): Series[] {
  const series = new Map<Subject, Series>();
  const feeds = new Map(
    all.map(([id, feeds]) => [id, feeds.filter(([, subject]) => isAsked(subject, query))] as const)
      .filter(([, { length }]) => length > 0),
  );
  if (feeds.size === 0) return [];
  const chosen = query.router === undefined ? "?4 IS NULL" : "+subject IN (SELECT value FROM json_each(?4))";
  const columns = Object.keys(table.values).flatMap((value) =>
    summaryOf(value).map((sql, part) => `${sql} AS ${value}${part}`)
  );
  const rows = db.each<Record<string, number | null> & { start: number; subject: number }>(
    `SELECT time - time % ?3 AS start, subject, ${columns.join(", ")}
    FROM (${samplesOf(table, "readings")} UNION ALL ${samplesOf(table, "spans")})
    WHERE ${chosen} GROUP BY start, subject ORDER BY start`,
    toSeconds(query.from),
    toSeconds(query.to),
    Math.max(1, Math.round((query.step ?? 0) / 1000)),
    query.router === undefined ? undefined : JSON.stringify([...feeds.keys()]),
  );
  for (const row of rows) {
    for (const [column, subject, unit] of feeds.get(row.subject) ?? []) {
      const [low, mean, high] = [row[`${column}0`], row[`${column}1`], row[`${column}2`]];
      if (typeof mean !== "number") continue;
      const into = series.get(subject) ?? { ...subject, points: [] };
      series.set(subject, into);
      addPoint(into, { time: row.start * 1000, low: low! / unit, mean: mean / unit, high: high! / unit });
    }
  }
  return [...series.values()];
}

/** The feeds with one object for equal subjects. */
function sharingSubjects(all: [number, Feeds][]): [number, Feeds][] {
  const subjects = new Map<string, Subject>();
  for (const feed of all.flatMap(([, feeds]) => feeds)) {
    const key = Object.values(feed[1]).join("\n");
    subjects.set(key, feed[1] = subjects.get(key) ?? feed[1]);
  }
  return all;
}

/** Returns a function that gives the series which a query asks for, under the ids of `mesh`. */
export function seriesReader(db: Database, mesh: Mesh): (query: SeriesQuery & { to: number }) => Series[] {
  const resolve: Resolve = (address) => mesh.byAddress.get(address)?.id ?? address;
  const feedsOf = memoised((table: ReadingTable) => {
    const text = addressTexts(db);
    const idOf = (id: number | null | undefined): string => resolve(text(id));
    if (table === ROUTER_READINGS) return sharingSubjects(routerFeeds(db, resolve));
    return sharingSubjects(
      table === LINK_READINGS ? linkFeeds(db, mesh, idOf) : signalFeeds(db, resolve, idOf),
    );
  });
  const tables = {
    link: LINK_READINGS,
    router: ROUTER_READINGS,
    radio: SIGNAL_READINGS,
    peer: SIGNAL_READINGS,
  };
  return (query) =>
    [...new Set(query.of?.map((kind) => tables[kind]) ?? READING_TABLES)].flatMap((table) =>
      readSeries(db, [table, feedsOf(table)], query)
    );
}
