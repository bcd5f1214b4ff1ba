/** The topology that a history had at some time. */
import { withSharedMetric } from "../../core/graph/tables.ts";
import type { Link, Network, Topology } from "../../core/model/types.ts";
import { compact } from "../../core/model/values.ts";
import { isJunction } from "../incidents/state.ts";
import type { addressTexts, Entry } from "./catalogue.ts";
import type { Database } from "./database.ts";
import { lastTopologies } from "./listings.ts";
import { FIGURES_EVERY, fromMilli, SPAN_AT } from "./schema.ts";

type LinkFigures = Record<
  "link" | "lq" | "nlq" | "cost" | "back_lq" | "back_nlq" | "back_cost",
  number | null
>;

/**
 * Returns the figures of the links that the topology of a time lists, by their entries, and whether they are its own.
 * If not, they are means, or those of one of the rounds before.
 */
export function linkFigures(
  db: Database,
  { time, links }: { time: number; links: number[] },
): { figures: Map<number | null, LinkFigures>; areExact: boolean } {
  const byLink = (sql: string): Map<number | null, LinkFigures> =>
    new Map(db.all<LinkFigures>(sql, time).map((row) => [row.link, row]));
  if (db.value("SELECT thinned FROM crawls WHERE time = ?", time)) {
    const figures = byLink(
      `SELECT link, lq_mean AS lq, nlq_mean AS nlq, cost_mean AS cost, nlq_mean AS back_lq, lq_mean AS back_nlq, cost_mean AS back_cost
      FROM link_spans WHERE ${SPAN_AT}`,
    );
    return { figures, areExact: figures.size === 0 };
  }
  const own = byLink("SELECT * FROM link_readings WHERE time = ?");
  if (links.every((link) => own.has(link))) return { figures: own, areExact: true };
  const figures = byLink(
    `SELECT * FROM link_readings WHERE time BETWEEN ?1 - ${FIGURES_EVERY} AND ?1 ORDER BY time`,
  );
  return { figures, areExact: links.every((link) => own.has(link) || !figures.has(link)) };
}

function rowsOf(
  entry: Entry,
  { ends: [address, other], figures }: { ends: [string, string]; figures?: LinkFigures },
): Link[] {
  const directions = [
    [entry.forward, address, other, figures?.lq, figures?.nlq, figures?.cost],
    [entry.reverse, other, address, figures?.back_lq, figures?.back_nlq, figures?.back_cost],
  ] as const;
  return directions.filter(([state]) => state).map(([state, lastHop, destination, lq, nlq, cost]) =>
    compact({
      lastHop,
      destination,
      lq: fromMilli(lq),
      nlq: fromMilli(nlq),
      cost: state === "infinite" ? null : fromMilli(cost),
      metric: entry.metric ?? undefined,
    })
  );
}

/** Returns the last topologies of both families until a time, as one; undefined when there was none. */
export function topologyAt(
  db: Database,
  time: number,
  text: ReturnType<typeof addressTexts>,
): Topology | undefined {
  const families = lastTopologies(db, time);
  if (families.length === 0) return undefined;
  const [links, networks]: [Link[], Network[]] = [[], []];
  const [routers, asked] = [new Set<string>(), new Set<string>()];
  const aliases = new Map<string, string[]>();
  let showsNone = false;
  for (const [family, time] of families) {
    const sql = `SELECT entries.* FROM listings INDEXED BY listings_by_until CROSS JOIN entries ON id = entry
      WHERE until > ?1 AND since <= ?1 AND family = ?2 AND kind != 'router' ORDER BY id`;
    const entries = db.all<Entry & { id: number }>(sql, time, family);
    const { figures } = linkFigures(db, {
      time,
      links: entries.flatMap(({ id, kind }) => kind === "link" ? id : []),
    });
    for (const entry of entries) {
      const ends: [string, string] = [text(entry.address), text(entry.other)];
      const [address, other] = ends;
      // A forgotten router's neighbours are still there, with links that are not known.
      if (ends.some(isJunction)) {
        ends.filter((end) => end && !isJunction(end)).forEach((end) => routers.add(end));
      } else if (entry.kind === "link") {
        links.push(...rowsOf(entry, { ends, figures: figures.get(entry.id) }));
      } else if (entry.kind === "listed") routers.add(address);
      else if (entry.kind === "asked") asked.add(address);
      else if (entry.kind === "network") networks.push({ network: entry.network ?? "", gateway: address });
      else if (entry.kind === "alias") aliases.set(address, [...aliases.get(address) ?? [], other]);
      else showsNone ||= entry.network === "none";
    }
  }
  return withSharedMetric({
    links,
    aliases: Object.fromEntries(aliases),
    networks,
    ...routers.size > 0 && { routers: [...routers] },
    ...asked.size > 0 && { asked: [...asked] },
    ...showsNone && networks.length === 0 && { showsNetworks: true },
  });
}
