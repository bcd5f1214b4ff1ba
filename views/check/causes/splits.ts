/** Where the mesh has come apart, and where it could. */
import { cutOffByLink } from "../../../core/mesh/cuts.ts";
import { nameOf } from "../../../core/mesh/mesh.ts";
import { plural } from "../../../core/text/format.ts";
import { alike, type Grouping, joined, ofRules } from "./group.ts";

/** Split-off parts, with the infinite links that left them so. Parts that such a link joins fell off together. */
export const splits: Grouping = (findings, mesh) => {
  const parts = ofRules(findings, ["split-mesh"]);
  const lost = new Set(parts.flatMap(({ nodes }) => nodes));
  const links = ofRules(findings, ["infinite-link"]).filter(({ nodes }) => nodes.some((id) => lost.has(id)));
  const lostOf = ({ nodes }: { nodes: string[] }): string[] => nodes.filter((id) => lost.has(id));
  const rootOf = joined([...parts, ...links].map(lostOf));
  return alike([...parts, ...links], (finding) => rootOf(lostOf(finding)[0] ?? "")).map((members) => {
    const routers = new Set(members.flatMap(lostOf));
    const inward = ofRules(members, ["infinite-link"]).filter((link) => lostOf(link).length === 1);
    const others = new Set(inward.flatMap(({ nodes }) => nodes.filter((id) => !lost.has(id))));
    const culprit = lostOf(inward[0] ?? members[0])[0] ?? "";
    return {
      members,
      culprit,
      cutOff: routers.size,
      message: `${nameOf(mesh, culprit)} ${routers.size > 1 ? `and ${routers.size - 1} more are` : "is"} ` +
        "split off from the mesh",
      detail: others.size > 0
        ? `infinite cost to ${Array.from(others, (id) => nameOf(mesh, id)).join(", ")}`
        : undefined,
    };
  });
};

/** Critical routers and links in a row, with no second path between them, are one weak spot. */
export const chains: Grouping = (findings, mesh) => {
  const critical = ofRules(findings, ["critical-router", "critical-link"]);
  const bridges = critical.length > 0 ? mesh.links.filter((link) => cutOffByLink(mesh, link)) : [];
  const rootOf = joined(bridges.map(({ source, target }) => [source, target]));
  const worstFirst = critical.toSorted((a, b) => (b.cutOff ?? 0) - (a.cutOff ?? 0));
  return alike(worstFirst, ({ nodes }) => rootOf(nodes[0] ?? "")).map((members) => {
    const others = [["critical-router", "router"], ["critical-link", "link"]].flatMap(
      ([rule = "", noun = ""]) => {
        const { length } = ofRules(members.slice(1), [rule]);
        return length > 0 ? plural(length, `more ${noun}`) : [];
      },
    );
    return { members, detail: others.length > 0 ? `a chain, with ${others.join(" and ")}` : undefined };
  });
};
