/** The step's state at some time, from what the history stores. */
import { upIn } from "../../core/graph/reach.ts";
import type { Family } from "../../core/graph/tables.ts";
import { carryOver } from "../../core/merge/carry.ts";
import type { OkRecord } from "../../core/model/types.ts";
import { announcedIn } from "../incidents/networks.ts";
import { type Directory, type FamilyState, type Known, linkKey, type State } from "../incidents/state.ts";
import { MEMORY } from "../incidents/timeline.ts";
import type { Database } from "./database.ts";
import { openAt } from "./incidents.ts";
import { lastTopologies } from "./listings.ts";
import { presenceUntil } from "./presence.ts";
import { LONGEST_CRAWL } from "./schema.ts";
import { bareRecord, factsUntil } from "./state_records.ts";
import { GOOD_VISITS, type StoredCrawls, type VisitRow } from "./stored_crawls.ts";

function linksAt(db: Database, [family, time]: [Family, number]): FamilyState["links"] {
  const rows = db.each<{ source: string; target: string; since: number; until: number }>(
    `SELECT a.address AS source, b.address AS target, since, until FROM listings INDEXED BY listings_by_until
    CROSS JOIN entries e ON e.id = entry CROSS JOIN addresses a ON a.id = e.address CROSS JOIN addresses b ON b.id = e.other
    WHERE until > ?1 - ${MEMORY / 1000} AND since <= ?1 AND family = ?2 AND kind = 'link'
    AND forward IS NOT 'infinite' AND reverse IS NOT 'infinite' ORDER BY since`,
    time,
    family,
  );
  const links: FamilyState["links"] = new Map();
  for (const { source, target, since, until } of rows) {
    const timeline = links.get(linkKey(source, target)) ?? [];
    links.set(linkKey(source, target), timeline);
    // A link has another entry when one of its ends begins to report it.
    if (timeline.at(-1) === since * 1000) timeline.pop();
    else timeline.push(since * 1000);
    if (until <= time) timeline.push(until * 1000);
  }
  return links;
}

/** The networks of the last topology that showed any. */
function networksAt(
  db: Database,
  [family, latest]: [Family, number],
  crawls: StoredCrawls,
): FamilyState["networks"] {
  const times = db.column(
    `SELECT DISTINCT (SELECT max(time) FROM topologies WHERE family = ?1 AND time < min(until, ?2 + 1)) AS time
    FROM entries CROSS JOIN listings ON entry = id WHERE family = ?1 AND kind IN ('network', 'networks') AND since <= ?2 ORDER BY time DESC`,
    family,
    latest,
  );
  for (const time of times) {
    const { graph } = crawls.readingAt(family, time);
    if (graph.showsNetworks) return { time: time * 1000, byRouter: announcedIn(graph) };
  }
}

function knownAt(db: Database, time: number, crawls: StoredCrawls): Map<string, Known> {
  const lastVisit = (address: number, condition = ""): VisitRow | undefined =>
    db.get(
      `${GOOD_VISITS} AND addresses.id = ?1 AND visits.time <= ?2 + ${LONGEST_CRAWL} AND coalesce(crawl, visits.time) <= ?2 ${condition}
      ORDER BY visits.time DESC LIMIT 1`,
      address,
      time,
    );
  return new Map(
    db.column("SELECT DISTINCT address FROM facts WHERE status != 'error'").flatMap((address) => {
      const row = lastVisit(address);
      if (!row) return [];
      const last = crawls.visitFrom(row);
      const facts = factsUntil(db, row.time, address).filter(({ status }) => status !== "error")
        .map((stored) => bareRecord(db, stored) as OkRecord).reduce(carryOver);
      const timed = row.uptime === null ? lastVisit(address, "AND uptime IS NOT NULL") : row;
      return [[last.address, {
        last,
        facts,
        uptime: timed && { seconds: timed.uptime!, time: timed.time * 1000 },
      }]];
    }),
  );
}

/** Returns the state after the crawls until a time. */
export function stateAt(
  db: Database,
  time: number,
  { crawls, directory }: { crawls: StoredCrawls; directory: Directory },
): State {
  const presence = presenceUntil(db, { from: time - MEMORY / 1000, to: time });
  const families = lastTopologies(db, time).map(([family, last]): [Family, FamilyState] => {
    const reading = crawls.readingAt(family, last);
    return [family, {
      first: db.value("SELECT min(time) FROM topologies WHERE family = ?", family)! * 1000,
      time: last * 1000,
      reading,
      up: upIn(reading.graph, (address) => presence.get(address)?.at(-1)?.state === "up"),
      links: linksAt(db, [family, last]),
      networks: networksAt(db, [family, last], crawls),
    }];
  });
  const open = openAt(db, time).filter(({ incident }) => incident.kind !== "blind");
  return {
    directory,
    families: new Map(families),
    presence,
    open: new Map(open.map((each) => [each.incident.id, each])),
    gateways: JSON.parse(
      db.value<string>("SELECT routers FROM gateways WHERE time <= ? ORDER BY time DESC", time) ?? "[]",
    ),
    known: knownAt(db, time, crawls),
  };
}
