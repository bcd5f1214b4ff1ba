import { nameOf } from "../../core/mesh/mesh.ts";
import { outagesOf } from "../../core/mesh/outages.ts";
import { DAY } from "../../core/model/types.ts";
import { plural } from "../../core/text/format.ts";
import { minuteOf } from "../words.ts";
import { needsTopology, type Rule } from "./rule.ts";

/** Finds routers that the topology no longer names. Those that left together are one finding. */
export const routerGone: Rule = {
  name: "router-gone",
  summary: "a router that the topology no longer names",
  advice: "Ask the owner of the first router to look at its power and links: those behind it may be fine.",
  obstacle: needsTopology,
  *find(mesh, { now, staleDays }) {
    for (const { routers, lastSeen, linksKnown } of outagesOf(mesh)) {
      const [first = "", ...others] = routers;
      const neighbours = mesh.routers.get(first)?.lastNeighbours?.filter((id) => !routers.includes(id)) ?? [];
      const company = `, and ${plural(others.length, "router")} ${linksKnown ? "behind" : "with"} it`;
      const isOld = lastSeen !== undefined && now.getTime() - Date.parse(lastSeen) > staleDays * DAY;
      yield {
        severity: isOld ? "info" : "warning",
        message: `${nameOf(mesh, first)} is gone${others.length > 0 ? company : ""}`,
        nodes: routers,
        ...lastSeen && { since: lastSeen },
        ...linksKnown && { cutOff: others.length },
        evidence: [
          ...lastSeen ? [`last seen ${minuteOf(lastSeen)}`] : [],
          ...neighbours.length > 0
            ? [`it had a link to ${neighbours.map((id) => nameOf(mesh, id)).join(", ")}`]
            : [],
          ...others.map((id) => `${nameOf(mesh, id)} went with it`),
        ],
      };
    }
  },
};
