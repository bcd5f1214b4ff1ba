/** What changed between two dumps. A fact that one side does not know is no change. */
import { isUsable } from "../../core/graph/links.ts";
import { showsNetworks } from "../../core/graph/tables.ts";
import { sightingsOf, timeOf } from "../../core/merge/sightings.ts";
import { meshOf } from "../../core/mesh/build.ts";
import { type Change, changesOf, networkChanges } from "../../core/mesh/changes.ts";
import { failureOf, type Mesh, otherEnd } from "../../core/mesh/mesh.ts";
import type { Register } from "../../core/mesh/register.ts";
import { sortByAddress } from "../../core/model/address.ts";
import type { Dump, Failure } from "../../core/model/types.ts";
import { compact } from "../../core/model/values.ts";
import { connectedParts, cutOffIn, extentOf } from "../../monitor/incidents/groups.ts";
import { shown } from "../../monitor/shown.ts";
import { diffLinks, type LinkDiff } from "./links.ts";
import { type Pair, pairRouters } from "./pairs.ts";
import { levelViews } from "./public_only.ts";

export interface NodeRef {
  id: string;
  hostname?: string;
}

/** Routers that went together, or came together. */
export interface Movement {
  /** The router nearest the rest of the mesh comes first. */
  nodes: string[];
  /** How many had no link of their own to the rest. */
  cutOff: number;
  /** The others, and their links to the rest. */
  heads: string[];
  links: [string, string][];
}

export const DEFAULT_COST_FACTOR = 2;

/** What `diff --format json` prints; docs/diff.md describes each field. */
export interface Diff {
  nodes: {
    came: NodeRef[];
    went: NodeRef[];
    failed: (NodeRef & { error: Failure })[];
    /** `error` is the one that it recovered from. */
    recovered: (NodeRef & { error: Failure })[];
    changed: (NodeRef & { changes: Change[] })[];
  };
  links: LinkDiff;
  /** `nodes.went` and `nodes.came` by cause, the largest first. Each router is in exactly one. */
  outages: Movement[];
  arrivals: Movement[];
  /** What could not be compared, and why. */
  notes: string[];
}

/** A dump without a topology borrows the other's aliases, so that both fold their records alike. */
function meshBeside(dump: Dump, other: Dump): Mesh {
  if (dump.topology || !other.topology) return meshOf(dump);
  const mesh = meshOf({
    time: timeOf(dump),
    names: dump.names,
    nodes: dump.nodes,
    topology: { links: [], networks: [], aliases: other.topology.aliases },
  });
  const routers = new Map([...mesh.routers].filter(([, { record }]) => record));
  return { ...mesh, routers, links: [], hasTopology: false };
}

function refer({ old, now, id }: Pair): NodeRef {
  return compact({ id, hostname: now?.hostname ?? old?.hostname });
}

function movement({ old, now }: Pair, byTopology: boolean): "came" | "went" | undefined {
  // Merged dumps keep the record of a router that has left, so the topologies have the first word: up, listed, or neither.
  const [before = 0, after = 0] = [old, now].map((router) => !router?.inTopology ? 0 : router.island ? 1 : 2);
  if (byTopology && before !== after) return after > before ? "came" : "went";
  const [was, is] = [old, now].map((router) => router?.record !== undefined && router.state !== "gone");
  if (!old && is) return "came";
  return !now && was ? "went" : undefined;
}

function missingFrom(what: string, [old, now]: boolean[]): string {
  return `${old ? "the new dump has no" : now ? "the old dump has no" : "neither dump has a"} ${what}`;
}

/** Groups routers by the links that they have in `mesh`. */
function movementsOf(routers: NodeRef[], mesh: Mesh): Movement[] {
  const neighbours = routers.map(({ id }): [string, string[]] => {
    const links = mesh.routers.get(id)?.links.filter(isUsable) ?? [];
    return [id, links.map((link) => otherEnd(link, id))];
  });
  return connectedParts(new Map(neighbours)).map((part) => {
    const extent = extentOf(part, () => true);
    return { nodes: extent.routers, cutOff: cutOffIn(extent), heads: extent.heads, links: extent.links };
  });
}

/** A single crawl that does not say who was asked is read as a merge would: by who was up before it. */
function following(dump: Dump, earlier: Mesh): Dump {
  if (dump.seen || !dump.topology) return dump;
  const wasUp = (address: string): boolean => {
    const router = earlier.byAddress.get(address);
    return !!router?.inTopology && !router.island;
  };
  return { ...dump, seen: Object.fromEntries(sightingsOf(dump, wasUp)) };
}

/**
 * Returns the differences from the dump `before` to the dump `after`, in address order. A link's cost has changed
 * when it rose or fell by `costFactor`.
 */
export function diff(
  before: Dump,
  after: Dump,
  { costFactor = DEFAULT_COST_FACTOR, register }: { costFactor?: number; register?: Register } = {},
): Diff {
  const earlier = shown(meshBeside(before, after), { register });
  const meshes = [earlier, shown(meshBeside(following(after, earlier), before), { register })] as const;
  const pairs = sortByAddress(pairRouters(meshes, [before, after]), ({ id }) => id);
  const topologies = meshes.map(({ hasTopology }) => hasTopology);
  const byTopology = topologies.every(Boolean);
  // Some topology formats have no table of announced networks.
  const announcing = [before, after].map(({ topology }) => !!topology && showsNetworks(topology));
  const views = levelViews(pairs);

  const nodes: Diff["nodes"] = { came: [], went: [], failed: [], recovered: [], changed: [] };
  for (const pair of pairs) {
    const { old, now } = pair;
    const moved = movement(pair, byTopology);
    if (moved) nodes[moved].push(refer(pair));
    if (!old || !now) continue;

    const [oldError, error] = [failureOf(old), failureOf(now)];
    if (!moved && error && old.state === "ok") nodes.failed.push({ ...refer(pair), error });
    if (!moved && oldError && now.state === "ok") {
      nodes.recovered.push({ ...refer(pair), error: oldError });
    }

    const facts = views.factsOf(pair);
    const changes: Change[] = [
      ...old.id === now.id ? [] : [{ field: "id", old: old.id, new: now.id } as const],
      ...facts ? changesOf(...facts) : [],
      ...!moved && announcing.every(Boolean) ? networkChanges(old.networks, now.networks) : [],
    ];
    if (changes.length > 0) nodes.changed.push({ ...refer(pair), changes });
  }

  const notes = [...views.notes];
  if (!byTopology) notes.push(`links were not compared: ${missingFrom("topology", topologies)}`);
  else if (announcing[0] !== announcing[1]) {
    notes.push(`announced networks were not compared: ${missingFrom("list of them", announcing)}`);
  }
  const links = byTopology ? diffLinks(meshes, { pairs, costFactor }) : { came: [], went: [], changed: [] };
  const [outages, arrivals] = [movementsOf(nodes.went, meshes[0]), movementsOf(nodes.came, meshes[1])];
  return { nodes, links, outages, arrivals, notes };
}
