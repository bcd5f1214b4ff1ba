/** AREDN, the firmware of amateur-radio meshes. */
import type { Node, Plugin, RequestOptions } from "../core/plugin.ts";
import {
  arednFacts,
  arednMesh,
  arednRouters,
  arednTopology,
  isArednRoot,
  mayBeContainerRoot,
} from "../parsers/aredn/sysinfo.ts";
import { refreshPath } from "../parsers/forward.ts";
import { ifPresent } from "./shared/guards.ts";
import { JSONINFO } from "./shared/probes.ts";

const SYSINFO = "/cgi-bin/sysinfo.json";
/** Flags that add the neighbours to the reply. A real node ignores those it does not know; a recording answers 404. */
const QUERIES = ["link_info=1&lqm=1", "link_info=1"];

/** How AREDN is read when its web server is at `site`. */
export function arednAt(site: RequestOptions) {
  const root = (node: Node) => node.get("/", { ...site, follow: false });
  return {
    async claims(node: Node) {
      const page = await root(node);
      if (isArednRoot(page)) return true;
      // Any web app may lie at /a/. The page that settles it is the one that is read next.
      return mayBeContainerRoot(page) &&
        (await node.get(`${SYSINFO}?${QUERIES[0]}`, site)).text.includes('"node_details"');
    },

    async read(node: Node) {
      // Releases with the old status page know no Babel, and `link_info` has all about OLSR's links.
      const old = refreshPath(await root(node)) === "/cgi-bin/status";
      for (const query of QUERIES.slice(old ? 1 : 0)) {
        const facts = await ifPresent(
          node,
          `${SYSINFO}?${query}`,
          (page) => arednFacts(page, node.address),
          site,
        );
        if (facts) return facts;
      }
      return arednFacts(await node.require(SYSINFO, site), node.address);
    },

    async topology(node: Node) {
      const { babel, supernode } = arednMesh(await node.require(SYSINFO, site));
      if (babel && supernode) {
        node.fail("parse", "it is a supernode, which lists other meshes too; start from an ordinary node");
      }
      if (babel) return arednRouters(await node.require(`${SYSINFO}?nodes=1`, site));
      // Later releases show the topology here, and earlier ones open jsoninfo to the mesh.
      return await node.optional(`${SYSINFO}?topology=1`, arednTopology, site) ??
        (await node.require("/all", JSONINFO)).text;
    },
  } satisfies Omit<Plugin, "name">;
}

export default {
  name: "aredn",
  description: "AREDN with OLSR or Babel, API 1.0 to 2.0",
  ...arednAt({}),
} satisfies Plugin;
