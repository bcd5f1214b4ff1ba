import { failureOf, presentRouters } from "../../core/mesh/mesh.ts";
import { tally } from "../../core/model/values.ts";
import { plural } from "../../core/text/format.ts";
import type { Rule } from "./rule.ts";

/** Finds a crawl that read no router at all, which would otherwise pass for a mesh without faults. */
export const nothingRead: Rule = {
  name: "nothing-read",
  summary: "routers were visited, and none was read",
  advice: "Look at this machine first: it needs a route into the mesh, and no firewall in the way.",
  *find(mesh) {
    const visited = presentRouters(mesh).filter(({ record }) => record);
    if (visited.length === 0 || visited.some(({ state }) => state === "ok")) return;
    yield {
      severity: "error",
      message: `no router was read, of ${plural(visited.length, "visit")}`,
      nodes: visited.map(({ id }) => id),
      evidence: tally(visited.flatMap((router) => failureOf(router)?.kind ?? []))
        .map(([kind, count]) => `${kind}: ${plural(count, "router")}`),
    };
  },
};
