/** From a dump to all that the page shows. */
import { deliveryOf, factsOf, isGateway, type Mesh, type MeshRouter } from "../../core/mesh/mesh.ts";
import { tally } from "../../core/model/values.ts";
import { examine } from "../../views/check/mod.ts";
import { layOutByCoordinates } from "../layout/by_coordinates.ts";
import { Drafter } from "../layout/drafter.ts";
import { graphOf } from "../layout/graph.ts";
import type { PageOptions } from "../options.ts";
import { chartsOf } from "./charts.ts";
import { costScale } from "./costs.ts";
import type { PageData, PageLink, PageNode } from "./types.ts";

function pageNode(router: MeshRouter): PageNode {
  const { id, aliases, networks, record } = router;
  return { id, state: router.state, aliases, networks, gateway: isGateway(router), record };
}

/** Returns the nodes in address order, with their links, layouts, charts and findings. */
export async function pageData(
  mesh: Mesh,
  options: PageOptions & { drafter?: Drafter } = {},
): Promise<PageData> {
  const { drafter = new Drafter() } = options;
  const nodes = Array.from(mesh.routers.values(), pageNode);
  const places = new Map(nodes.map(({ id }, place) => [id, place]));
  const { gradeOf, ...costs } = costScale(mesh);
  const links = mesh.links.map((link): PageLink => ({
    source: places.get(link.source)!,
    target: places.get(link.target)!,
    grade: gradeOf(link.cost),
    cost: link.cost,
    ...deliveryOf(link),
  }));
  const graph = graphOf(nodes.length, links);
  const coordinates = await layOutByCoordinates(graph, nodes.map((node) => factsOf(node)?.location));
  const { findings, notRun } = examine(mesh, options.check);
  return {
    nodes,
    links: mesh.hasTopology ? links : undefined,
    costs,
    firmwares: tally(nodes.flatMap((node) => factsOf(node)?.firmware.type ?? [])).map(([type]) => type),
    layouts: { links: await drafter.draw(graph, [...places.keys()]), coordinates },
    placement: (coordinates && options.placement) ?? "links",
    charts: chartsOf(nodes),
    findings: findings.map((finding) => ({
      ...finding,
      nodes: finding.nodes.flatMap((id) => places.get(id) ?? []),
    })),
    notRun,
  };
}
