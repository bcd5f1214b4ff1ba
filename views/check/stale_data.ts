import { factsOf, latestVisit, nameOf, presentRouters } from "../../core/mesh/mesh.ts";
import { DAY, type OkRecord } from "../../core/model/types.ts";
import { plural } from "../../core/text/format.ts";
import type { Rule } from "./rule.ts";

function ago(now: Date, time: number): string {
  const days = (now.getTime() - time) / DAY;
  return `${days >= 1 ? plural(Math.floor(days), "day") : plural(Math.floor(days * 24), "hour")} ago`;
}

function history({ time, lastError }: OkRecord): string[] {
  const failure = lastError && `failed at ${lastError.time} (${lastError.kind}): ${lastError.message}`;
  return [`read at ${time}`, failure ?? "no visit has failed since"];
}

/** Finds routers that were last read more than `staleDays` ago, and are still in the mesh. */
export const staleData: Rule = {
  name: "stale-data",
  summary: "a router that was last read more than --stale-days ago",
  advice: "Crawl again. If the router still fails, ask its owner.",
  *find(mesh, { now, staleDays }) {
    const limit = now.getTime() - staleDays * DAY;
    const stale = presentRouters(mesh).flatMap((router) => {
      const record = factsOf(router);
      return record && Date.parse(record.time) < limit ? { id: router.id, record } : [];
    });
    // When crawling itself has stopped, that is one finding, and not one for each router.
    const latest = latestVisit(mesh) ?? Infinity;
    const unvisited = latest < limit ? stale.filter(({ record }) => !record.lastError) : [];
    const together = unvisited.length > 1;
    if (together) {
      yield {
        severity: "warning",
        message: `${unvisited.length} routers are stale: the last crawl was ${ago(now, latest)}`,
        nodes: unvisited.map(({ id }) => id),
        evidence: unvisited.map(({ id, record }) => `${nameOf(mesh, id)} was read at ${record.time}`),
      };
    }
    for (const { id, record } of stale) {
      if (together && !record.lastError) continue;
      yield {
        severity: "warning",
        message: `${nameOf(mesh, id)} was last read ${ago(now, Date.parse(record.time))}`,
        nodes: [id],
        evidence: history(record),
      };
    }
  },
};
