/** AREDN, the firmware of amateur-radio meshes. */
import type { Node, Plugin, RequestOptions } from "../core/plugin.ts";
import { arednFacts, arednTopology, isArednRoot } from "../parsers/aredn.ts";
import { JSONINFO } from "./probes.ts";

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

    // Later releases show the topology here, and earlier ones open jsoninfo to the mesh.
    async topology(node: Node) {
      return arednTopology(await node.require(`${SYSINFO}?topology=1`, site)) ??
        (await node.require("/all", JSONINFO)).text;
    },
  } satisfies Omit<Plugin, "name">;
}

export default {
  name: "aredn",
  description: "AREDN, API 1.0 to 2.0",
  ...arednAt({}),
} satisfies Plugin;
