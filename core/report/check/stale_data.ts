import { plural } from "../../text.ts";
import { factsOf } from "../mesh.ts";
import type { Rule } from "./rule.ts";

const DAY = 86_400_000;

/** Finds routers that were last read more than `staleDays` ago. */
export const staleData: Rule = {
  name: "stale-data",
  summary: "a router that was last read more than --stale-days ago",
  *find(mesh, { now, staleDays }) {
    for (const router of mesh.routers.values()) {
      const record = factsOf(router);
      const days = (now.getTime() - Date.parse(record?.time ?? "")) / DAY;
      if (!record || !(days > staleDays)) continue;
      const { time, lastError } = record;
      yield {
        severity: "warning",
        message: `${router.id} was last read ${plural(Math.floor(days), "day")} ago`,
        nodes: [router.id],
        evidence: [
          `read at ${time}`,
          ...lastError ? [`failed at ${lastError.time}: ${lastError.kind}: ${lastError.message}`] : [],
        ],
        advice: "Crawl it again.",
      };
    }
  },
};
