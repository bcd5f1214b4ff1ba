/** What several formats have in common. */
import { factsOf, isGateway, type Mesh, type MeshRouter, stateOf } from "../../core/mesh/mesh.ts";
import { toJson } from "../../core/text/format.ts";

/** Returns a JSON file's text. */
export function jsonDocument(value: unknown): string {
  return `${toJson(value, 2)}\n`;
}

/** Returns a router's facts as flat properties, which is what map and graph viewers can show. */
export function propertiesOf(router: MeshRouter): Record<string, string | boolean | undefined> {
  const facts = factsOf(router);
  return {
    state: stateOf(router),
    hostname: facts?.hostname,
    firmware: facts?.firmware.type,
    firmware_version: facts?.firmware.version,
    model: facts?.model,
    gateway: router.inTopology ? isGateway(router) : undefined,
  };
}

/**
 * Returns a function from a router's id to its name in a format, which `spell` gives. Ids that it leaves
 * alone keep their name; where others end up alike, a number tells them apart.
 */
export function uniqueNames(mesh: Mesh, spell: (id: string) => string): (id: string) => string {
  const ids = [...mesh.routers.keys()];
  const taken = new Set(ids.filter((id) => spell(id) === id));
  const names = new Map<string, string>();
  let serial = 1;
  for (const id of ids) {
    let name = spell(id);
    if (name === id) continue;
    while (taken.has(name)) name = `${spell(id)}.${++serial}`;
    taken.add(name);
    names.set(id, name);
  }
  return (id) => names.get(id) ?? id;
}
