/** A link's figures day by day, from few enough readings that two months of a large mesh are quick to read. */
import type { MeshLink } from "../../core/graph/links.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import { linkKey } from "../incidents/state.ts";
import type { LinkDay } from "../past.ts";
import { addressTexts, type Entry } from "./catalogue.ts";
import { Database } from "./database.ts";
import { DAY_SPAN, HOUR_SPAN, LINK_READINGS } from "./schema.ts";

/** A day's mean is taken from the first readings of each stretch of this many seconds. */
const SAMPLE_EVERY = 4 * HOUR_SPAN;

/** Returns the mean figures of some of a mesh's links, for each day of a range of time in seconds. */
export function linkDays(
  db: Database,
  links: MeshLink[],
  { mesh, range }: { mesh: Mesh; range: [number, number] },
): Map<MeshLink, LinkDay[]> {
  const text = addressTexts(db);
  const idOf = (id: number): string => mesh.byAddress.get(text(id))?.id ?? "";
  const byEnds = new Map(links.map((link) => [linkKey(link.source, link.target), link]));
  const indexes = new Map(links.map((link, index) => [link, index]));
  const chosen = db.all<Entry & { id: number; other: number }>(
    "SELECT * FROM entries WHERE kind IN ('link', 'peer-link')",
  )
    .flatMap(({ id, address, other, forward, reverse }) => {
      const link = byEnds.get(linkKey(idOf(address), idOf(other)));
      return link ? [[id, indexes.get(link), Number(forward !== "infinite" && reverse !== "infinite")]] : [];
    });
  // Most rounds of `watch` have the readings of a few links only, or of none.
  const times = db.column(
    `SELECT time FROM (
      SELECT time, max(iif(thinned, 0, (SELECT count(*) FROM (SELECT 1 FROM link_readings r WHERE r.time = crawls.time LIMIT 100))) * 1e6 - time % ${SAMPLE_EVERY})
      FROM crawls WHERE time BETWEEN ?1 AND ?2 GROUP BY time / ${SAMPLE_EVERY}
    )`,
    ...range,
  );
  const spans = new Set(times.flatMap((time) => [time - time % HOUR_SPAN, time - time % DAY_SPAN]));
  const { lq, nlq, cost } = LINK_READINGS.values;
  const samples = (table: string, columns: string, times: string): string =>
    `SELECT chosen.slot, usable, time, ${columns} FROM json_each(${times}) t CROSS JOIN chosen CROSS JOIN ${table} ON time = t.value AND link = chosen.entry`;
  const rows = db.each<{ slot: number; day: number; quality: number | null; cost: number | null }>(
    `WITH chosen AS MATERIALIZED (SELECT value ->> 0 AS entry, value ->> 1 AS slot, value ->> 2 AS usable FROM json_each(?1))
    SELECT slot, time - time % ${DAY_SPAN} AS day, avg(lq) * avg(nlq) / 1e6 AS quality, avg(iif(usable, cost, NULL)) / 1e3 AS cost FROM (
      ${samples("link_readings", `${lq} AS lq, ${nlq} AS nlq, ${cost} AS cost`, "?2")}
      UNION ALL ${samples("link_spans", "lq_mean, nlq_mean, cost_mean", "?3")}
    ) GROUP BY slot, day ORDER BY slot, day`,
    ...[chosen, times, [...spans]].map((list) => JSON.stringify(list)),
  );
  const days = new Map(links.map((link): [MeshLink, LinkDay[]] => [link, []]));
  for (const { slot, day, quality, cost } of rows) {
    days.get(links[slot]!)!.push({
      time: day * 1000,
      quality: quality ?? undefined,
      cost: cost ?? undefined,
    });
  }
  return days;
}
