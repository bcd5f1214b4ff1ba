/** AREDN, the firmware of amateur-radio meshes. */
import type { Node, Plugin, RequestOptions } from "../core/plugin.ts";
import { arednFacts, arednTopology, isArednRoot, routesWithBabel } from "../parsers/aredn.ts";
import { JSONINFO } from "./shared/probes.ts";

const SYSINFO = "/cgi-bin/sysinfo.json";

/** How AREDN is read when its web server is at `site`. */
export function arednAt(site: RequestOptions) {
  return {
    async claims(node: Node) {
      return isArednRoot(await node.get("/", { ...site, follow: false }));
    },

    async read(node: Node) {
      return arednFacts(await node.require(SYSINFO, site), node.address);
    },

    async topology(node: Node) {
      if (routesWithBabel(await node.require(SYSINFO, site))) {
        node.fail("parse", "this release routes with Babel, so it has no OLSR topology");
      }
      // Later releases show the topology here, and earlier ones open jsoninfo to the mesh.
      return await node.optional(`${SYSINFO}?topology=1`, arednTopology, site) ??
        (await node.require("/all", JSONINFO)).text;
    },
  } satisfies Omit<Plugin, "name">;
}

export default {
  name: "aredn",
  description: "AREDN, API 1.0 to 2.0",
  ...arednAt({}),
} satisfies Plugin;
