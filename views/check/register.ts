/** The rules that hold the register against the mesh. */
import { isDefaultRoute, nameOf, presentRouters } from "../../core/mesh/mesh.ts";
import { addressesOf, type RegisterRow, rowOf, rowsAround } from "../../core/mesh/register.ts";
import { holders } from "../../core/model/prefix.ts";
import { DAY, timestamp } from "../../core/model/types.ts";
import { groupBy, memoised } from "../../core/model/values.ts";
import { plural } from "../../core/text/format.ts";
import type { MeshWithPast } from "../../monitor/past.ts";
import { lengthOfTime, minuteOf } from "../words.ts";
import type { Rule } from "./rule.ts";

export const unregistered: Rule = {
  name: "unregistered",
  summary: "a router that is up and has no row (register)",
  advice: "Find its owner through a neighbour, and enter it; or mend the row that was meant for it.",
  needsRegister: true,
  find: (mesh) =>
    presentRouters(mesh).filter((router) => !rowOf(mesh, router)).map(({ id, links }) => ({
      severity: "warning",
      message: `${nameOf(mesh, id)} is not in the register`,
      nodes: [id],
      evidence: links.map(({ source, target }) => mesh.routers.get(source === id ? target : source)!)
        .map((other) => `it has a link to ${nameOf(mesh, other.id)}${other.site ? ` at ${other.site}` : ""}`),
    })),
};

export const twoSites: Rule = {
  name: "two-sites",
  summary: "one router whose addresses are registered at different sites (register)",
  advice: "Move the address to the site at which the router stands, or give the router one of that site.",
  needsRegister: true,
  *find(mesh) {
    for (const router of presentRouters(mesh)) {
      const placed = addressesOf(router).map((address) => ({
        address,
        row: rowsAround(mesh.register!)(address)[0],
      }))
        .filter(({ row }) => row?.site);
      const sites = [...groupBy(placed, ({ row }) => row!.site).keys()];
      if (sites.length < 2) continue;
      yield {
        severity: "warning",
        message: `${nameOf(mesh, router.id)} is registered at ${sites.join(" and ")}`,
        nodes: [router.id],
        evidence: placed.map(({ address, row }) => `${address} is at ${row!.site}, on line ${row!.line}`),
      };
    }
  },
};

/** The times of the first and the last topology. */
const reachOf = memoised(({ routers, past }: MeshWithPast): [first: number, last: number] => {
  const times = [...routers.values()].flatMap(({ firstSeen, lastSeen }) =>
    firstSeen && lastSeen ? [firstSeen, lastSeen] : []
  ).sort();
  return [Date.parse(times[0] ?? ""), past?.time ?? Date.parse(times.at(-1) ?? "")];
});

/** When anything that each row covers was last in use. */
function lastUses(mesh: MeshWithPast, now: number): (row: RegisterRow) => number | undefined {
  const routers = [...mesh.routers.values()];
  const networks = [
    ...mesh.past?.networks() ?? [],
    ...routers.flatMap(({ networks }) => networks.map((each) => [each, now] as const)),
  ]
    .filter(([network]) => !isDefaultRoute(network));
  const addresses = [
    ...Array.from(mesh.seen, ([address, { last }]) => [address, Date.parse(last)] as const),
    ...routers.flatMap((router) =>
      addressesOf(router).map((address) =>
        [address, router.state === "gone" ? Date.parse(router.lastSeen ?? "") || 0 : now] as const
      )
    ),
  ];
  const uses = new Map<RegisterRow, number>();
  for (const [used, time] of [...addresses, ...networks]) {
    for (const row of rowsAround(mesh.register!)(used)) uses.set(row, Math.max(time, uses.get(row) ?? 0));
  }
  const networksAround = holders(networks, ([network]) => network);
  return (row) =>
    Math.max(uses.get(row) ?? 0, ...networksAround(row.address).map(([, time]) => time)) || undefined;
}

export const unseen: Rule = {
  name: "unseen",
  summary: "a row of which nothing has been in use for --stale-days (register)",
  advice: "Ask its owner before you free it: an address can be in use without showing in the topology.",
  needsRegister: true,
  obstacle(mesh, { staleDays }) {
    const [first, last] = reachOf(mesh);
    if (last - first >= staleDays * DAY) return undefined;
    return `the crawls reach back ${lengthOfTime(last - first || 0)}, which is less than ${
      plural(staleDays, "day")
    } (--stale-days)`;
  },
  *find(mesh, { staleDays }) {
    const [first, last] = reachOf(mesh);
    const lastUseOf = lastUses(mesh, last);
    for (const row of mesh.register!) {
      const used = lastUseOf(row);
      if (last - (used ?? first) < staleDays * DAY) continue;
      const what = row.address + (row.name ? ` (${row.name})` : "") + (row.site ? ` at ${row.site}` : "");
      yield {
        severity: "info",
        message: `${what} has not been seen since ${used ? "" : "the first crawl, "}${
          minuteOf(used ?? first)
        }`,
        nodes: [],
        about: [row.address],
        since: timestamp(used ?? first),
        evidence: [`it is on line ${row.line}`],
      };
    }
  },
};
