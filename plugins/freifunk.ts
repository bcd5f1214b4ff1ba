/** The classic Freifunk firmware, and the Fonera and Opennet builds that grew from it. */
import type { Node, Plugin } from "../core/plugin.ts";
import { refreshPath } from "../parsers/forward.ts";
import { hostname, isStartPage, statusLink, version } from "../parsers/freifunk/frame.ts";
import { olsrDump } from "../parsers/freifunk/olsr.ts";
import { isStatusPage, statusInterfaces, statusReadings } from "../parsers/freifunk/status.ts";
import { linksInPage, placePeers } from "../parsers/olsrd/links.ts";
import { requireAddress } from "./shared/guards.ts";

/** The path of the page that should be the status page. Throws when a request fails. */
export async function statusPath(node: Node): Promise<string> {
  const path = statusLink(await node.get("/")) ?? "/cgi-bin-status.html";
  const page = await node.get(path);
  if (isStatusPage(page.text)) return path;
  // Weimar forwards to a script, and a newer status page has the classic one in its menu.
  return refreshPath(page) === "/cgi-bin-status.sh" ? "/cgi-bin-status.sh" : statusLink(page) ?? path;
}

/** Opennet names its version only on the start page, which from 0.11ipkg-10 is behind a refresh on `/`. */
async function startPageVersion(node: Node): Promise<string | undefined> {
  const root = await node.get("/");
  return (isStartPage(root) ? version(root) : undefined) ??
    await node.optional("/cgi-bin-index.html", version);
}

export default {
  name: "freifunk",
  description: "Classic Freifunk firmware, with its Fonera and Opennet builds",

  async claims(node) {
    return isStartPage(await node.get("/"));
  },

  async read(node) {
    const path = await statusPath(node);
    const page = await node.require(path);
    const { interfaces, whole } = statusInterfaces(page.text);
    await requireAddress(node, { interfaces, paths: [path] });
    if (!whole) node.fail("parse", `${path} ends in the middle of its interfaces`);
    const peers = placePeers(linksInPage(page.document), interfaces);
    return {
      firmware: { type: "Freifunk", version: version(page) ?? await startPageVersion(node) },
      hostname: hostname(page),
      ...statusReadings(page.text),
      interfaces,
      peers,
    };
  },

  async topology(node) {
    const [script] = (await statusPath(node)).split("?", 1);
    return olsrDump((await node.require(`${script}?post_olsr=1`)).document);
  },
} satisfies Plugin;
