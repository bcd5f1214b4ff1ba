/** The links that came, went, or changed their cost by much. */
import { isUsable, type MeshLink } from "../../core/graph/links.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import { compact } from "../../core/model/values.ts";
import type { Pair } from "./pairs.ts";

interface Ends {
  source: string;
  target: string;
}

export interface LinkDiff {
  /** Usable now; absent or infinite before. */
  came: (Ends & { cost?: number })[];
  /** Usable before, at `cost`. `infinite` says that it is still listed. */
  went: (Ends & { cost?: number; infinite: boolean })[];
  changed: (Ends & { old: number; new: number })[];
}

/** A radio link's cost drifts all day. Counting from 1 keeps Ethernet's 0.1 against 1.0 from being news. */
function isLarge([old, now]: [number, number], factor: number): boolean {
  return Math.max(old, now) >= factor * Math.max(1, Math.min(old, now));
}

/** Returns the differences between the links of two meshes, whose routers `pairs` matches. */
export function diffLinks(
  [before, after]: readonly [Mesh, Mesh],
  { pairs, costFactor }: { pairs: Pair[]; costFactor: number },
): LinkDiff {
  const renamed = new Map(pairs.flatMap(({ id, old }) => old ? [[old.id, id]] : []));
  const keyOf = (ends: string[]) => JSON.stringify(ends.sort());
  const oldLinks = new Map<string, MeshLink>(
    before.links.map((link) => [keyOf([link.source, link.target].map((id) => renamed.get(id) ?? id)), link]),
  );
  const newLinks = new Map(after.links.map((link) => [keyOf([link.source, link.target]), link]));

  // Where neither end could be read, the mesh does not know whether the link is there.
  const isKnown = (mesh: Mesh, ends: (string | undefined)[]) =>
    !ends.every((id) => mesh.routers.get(id ?? "")?.linksUnknown);
  const oldIds = new Map(pairs.map(({ id, old }) => [id, old?.id]));
  const result: LinkDiff = { came: [], went: [], changed: [] };
  for (const [key, { source, target, cost, metric }] of newLinks) {
    if (cost === null) continue;
    const old = oldLinks.get(key);
    if (!old && !isKnown(before, [oldIds.get(source), oldIds.get(target)])) continue;
    if (!old || !isUsable(old)) result.came.push(compact({ source, target, cost }));
    else if (old.cost && cost && old.metric === metric && isLarge([old.cost, cost], costFactor)) {
      result.changed.push({ source, target, old: old.cost, new: cost });
    }
  }
  for (const [key, { source, target, cost }] of oldLinks) {
    const now = newLinks.get(key);
    if (cost === null || (now && isUsable(now))) continue;
    if (!now && !isKnown(after, [renamed.get(source), renamed.get(target)])) continue;
    result.went.push(compact({ source, target, cost, infinite: now !== undefined }));
  }
  return result;
}
