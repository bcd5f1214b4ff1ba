/** From a mesh to all that the page shows. */
import { setImmediate } from "node:timers/promises";
import type { MeshWithPast } from "../../monitor/past.ts";
import { examine } from "../../views/check/mod.ts";
import { Drafter } from "../layout/drafter.ts";
import { graphOf } from "../layout/graph.ts";
import type { PageOptions } from "../options.ts";
import { tileCredit, tileUrl } from "../tiles.ts";
import { chartsOf } from "./charts.ts";
import { costScale } from "./costs.ts";
import { pageLinks, pageNodes, placesIn } from "./graph.ts";
import { alarmOf, downNow } from "./incidents.ts";
import { pagePast } from "./past.ts";
import type { PageData } from "./types.ts";

export interface DataOptions extends PageOptions {
  /** Given by the server, whose rounds share one drawing. */
  drafter?: Drafter;
  round?: string;
}

/** Returns the nodes in address order, with their links, layout, charts, findings and past. */
export async function pageData(mesh: MeshWithPast, options: DataOptions = {}): Promise<PageData> {
  const { drafter = new Drafter(), tiles, attribution, round } = options;
  const { gradeOf, ...costs } = costScale(mesh);
  const [nodes, links] = [pageNodes(mesh), pageLinks(mesh, gradeOf)];
  await setImmediate();
  const past = pagePast(mesh, { isFile: round === undefined, check: options.check });
  // Lost links count, so a router that is gone stays where it was.
  const layout = await drafter.draw(graphOf(nodes.length, links), [...mesh.routers.keys()]);
  await setImmediate();
  const { findings, causes, ...verdict } = examine(mesh, options.check);
  // Most of a finding's bytes would be the advice, which all of a rule share.
  const placed = <T extends { nodes: string[]; advice: string }>({ advice: _, ...item }: T) => ({
    ...item,
    nodes: placesIn(mesh, item.nodes),
  });
  const down = downNow(mesh, options.check);
  const wanted = options.placement ?? (tiles ? "coordinates" : "links");
  return {
    nodes,
    links: mesh.hasTopology ? links : undefined,
    costs,
    layout,
    placement: nodes.some(({ location }) => location) ? wanted : "links",
    tiles: tiles ? { url: tileUrl(tiles), attribution: attribution ?? tileCredit(tiles) } : undefined,
    charts: chartsOf(nodes),
    down,
    alarm: alarmOf(mesh, down),
    findings: findings.map(placed),
    causes: causes.map(placed),
    advice: Object.fromEntries(findings.map(({ rule, advice }) => [rule, advice])),
    ...verdict,
    past,
    round,
  };
}
