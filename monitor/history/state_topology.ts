/** The topology that a history had at some time, and when topologies had named each address until then. */
import { type Family, withSharedMetric } from "../../core/graph/tables.ts";
import type { Place } from "../../core/merge/sightings.ts";
import { LINGERING } from "../../core/mesh/outages.ts";
import { sortAddresses } from "../../core/model/address.ts";
import type { Link, Network, Sighting, Topology } from "../../core/model/types.ts";
import { compact } from "../../core/model/values.ts";
import { addressTexts, type Entry } from "./catalogue.ts";
import { Database } from "./database.ts";
import { fromMilli, fromSeconds, SPAN_AT } from "./schema.ts";

type Texts = ReturnType<typeof addressTexts>;

/** The last topology of an address family, and the last that was no blackout. */
export interface Standing {
  family: Family;
  last: number;
  settled: number;
}

type LinkFigures = Record<
  "link" | "lq" | "nlq" | "cost" | "back_lq" | "back_nlq" | "back_cost",
  number | null
>;

/** Returns where each address family stood at a time. */
export function standingsAt(db: Database, time: number): Standing[] {
  return ([4, 6] as const).flatMap((family) => {
    const sql =
      "SELECT time FROM topologies WHERE family = ? AND time <= ? AND blackout <= ? ORDER BY time DESC LIMIT 1";
    const [settled, last] = [0, 1].map((blackout) => db.value(sql, family, time, blackout));
    return last === undefined ? [] : { family, last, settled: settled ?? last };
  });
}

function linkFigures(db: Database, time: number): LinkFigures[] {
  if (!db.value("SELECT thinned FROM crawls WHERE time = ?", time)) {
    return db.all("SELECT * FROM link_readings WHERE time = ?", time);
  }
  return db.all(
    `SELECT link, lq_mean AS lq, nlq_mean AS nlq, cost_mean AS cost, nlq_mean AS back_lq, lq_mean AS back_nlq, cost_mean AS back_cost
    FROM link_spans WHERE ${SPAN_AT}`,
    time,
  );
}

/** Returns the topology. A blackout counts against no router, so it only renews the figures of the links that it has. */
export function topologyAt(db: Database, standings: Standing[], text: Texts): Topology {
  const [links, networks, routers]: [Link[], Network[], string[]] = [[], [], []];
  const aliases = new Map<string, string[]>();
  for (const { family, last, settled } of standings) {
    const figures = new Map(
      [...new Set([settled, last])].flatMap((time) => linkFigures(db, time)).map((row) => [row.link, row]),
    );
    const sql = `SELECT entries.* FROM listings INDEXED BY listings_by_until CROSS JOIN entries ON id = entry
      WHERE until > ?1 AND since <= ?1 AND family = ?2 AND kind != 'router' ORDER BY id`;
    for (const entry of db.all<Entry & { id: number }>(sql, settled, family)) {
      const [address, other, metric] = [text(entry.address), text(entry.other), entry.metric ?? undefined];
      if (entry.kind === "listed") routers.push(address);
      if (entry.kind === "network") networks.push({ network: entry.network ?? "", gateway: address });
      if (entry.kind === "alias") aliases.set(address, [...aliases.get(address) ?? [], other]);
      const { lq, nlq, cost, back_lq, back_nlq, back_cost } = figures.get(entry.id) ?? {};
      const directions = [[entry.forward, address, other, lq, nlq, cost], [
        entry.reverse,
        other,
        address,
        back_lq,
        back_nlq,
        back_cost,
      ]] as const;
      for (const [state, lastHop, destination, lq, nlq, cost] of directions) {
        if (!state) continue;
        links.push(
          compact({
            lastHop,
            destination,
            lq: fromMilli(lq),
            nlq: fromMilli(nlq),
            cost: state === "infinite" ? null : fromMilli(cost),
            metric,
          }),
        );
      }
    }
  }
  return withSharedMetric({
    links,
    aliases: Object.fromEntries(aliases),
    networks,
    ...routers.length > 0 && { routers },
  });
}

/**
 * Returns a router's aliases at a time, and those to which it had a usable link then or shortly before: the last
 * topology that names a dead router often has it on an island already.
 */
export function placeAt(
  db: Database,
  { address, time }: { address: number; time: number },
  text: Texts,
): Place {
  const entries = db.all<Entry>(
    `SELECT * FROM entries WHERE (address = ?1 OR other = ?1) AND kind IN ('alias', 'link')
    AND (SELECT until FROM listings WHERE entry = id AND since <= ?2 ORDER BY since DESC LIMIT 1) > iif(
      kind = 'alias', ?2, (SELECT min(time) FROM topologies WHERE family = entries.family AND time >= ?3 AND NOT blackout)
    )`,
    address,
    time,
    time - LINGERING / 1000,
  );
  const others = (chosen: Entry[]): string[] =>
    sortAddresses(
      new Set(chosen.map((entry) => text(entry.address === address ? entry.other : entry.address))),
    );
  const aliases = others(entries.filter((entry) => entry.kind === "alias" && entry.address === address));
  const links = entries.filter(({ kind, forward, reverse }) =>
    kind === "link" && forward !== "infinite" && reverse !== "infinite"
  );
  return { ...aliases.length > 0 && { aliases }, neighbours: others(links) };
}

/** Returns what a merge of all crawls up to `time` would have noted of each address. */
export function seenAt(
  db: Database,
  { standings, time }: { standings: Standing[]; time: number },
  text: Texts,
): Map<string, Sighting> {
  const seen = new Map<string, Sighting>();
  const note = (address: string, { first, last }: { first: number; last: number }, place?: Place): void => {
    const [known, sighting] = [seen.get(address), {
      first: fromSeconds(first),
      last: fromSeconds(last),
      ...place,
    }];
    const latest = known && known.last > sighting.last ? known : sighting;
    seen.set(address, {
      ...latest,
      first: known && known.first < sighting.first ? known.first : sighting.first,
    });
  };
  const archived = db.all<{ address: string; first: number; last: number; neighbours: string | null }>(
    `SELECT address, archived_first AS first, archived_last AS last, archived_neighbours AS neighbours
    FROM addresses WHERE archived_last <= ?`,
    time,
  );
  for (const { address, neighbours, ...times } of archived) {
    note(address, times, neighbours ? { neighbours: JSON.parse(neighbours) } : undefined);
  }
  for (const { family, settled } of standings) {
    const rows = db.all<Entry & { first: number; last: number | null }>(
      `SELECT kind, address, other, first, (
        SELECT time FROM topologies WHERE family = ?1 AND time < min(until, ?2 + 1) AND NOT blackout ORDER BY time DESC LIMIT 1
      ) AS last FROM (
        SELECT kind, address, other, min(since) AS first, max(until) AS until FROM entries CROSS JOIN listings ON entry = id
        WHERE family = ?1 AND kind IN ('router', 'alias') AND since <= ?2 GROUP BY id
      )`,
      family,
      settled,
    );
    for (const { kind, address, other, first, last } of rows) {
      if (last === null || last < first) continue;
      const place = last === settled
        ? undefined
        : kind === "alias"
        ? { aliasOf: text(address) }
        : placeAt(db, { address, time: last }, text);
      note(text(kind === "alias" ? other : address), { first, last }, place);
    }
  }
  return seen;
}
