/** What several formats have in common. */
import {
  factsOf,
  firmwareOf,
  isGateway,
  type Mesh,
  type MeshRouter,
  readingsOf,
} from "../../core/mesh/mesh.ts";
import { toJson } from "../../core/text/format.ts";

/** Returns the text with nothing in it that could open a tag. */
export function inert(text: string): string {
  return text.replaceAll("<", "‹").replaceAll(">", "›");
}

/** Returns a JSON file's text. Map viewers put its values into their page as HTML, so none may hold markup. */
export function jsonDocument(value: unknown): string {
  // JSON has these characters only within strings.
  return `${inert(toJson(value, 2))}\n`;
}

/** Returns a router's facts as flat properties, which is what map and graph viewers can show. */
export function propertiesOf(router: MeshRouter): Record<string, string | number | boolean | undefined> {
  const [firmware, readings] = [firmwareOf(router), readingsOf(router)];
  return {
    state: router.state,
    hostname: router.hostname,
    site: router.site,
    firmware: firmware?.type,
    firmware_version: firmware?.version,
    firmware_name: firmware?.name,
    firmware_year: firmware?.year,
    model: factsOf(router)?.model,
    uptime: readings?.uptime,
    load: readings?.load,
    last_seen: router.state === "gone" ? router.lastSeen : undefined,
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
