/** FunkFeuer's 0xffolsr add-on for Ubiquiti's AirOS. ff-spider calls it Router_OS; it is not MikroTik's. */
import type { Node, Page, Plugin } from "../core/plugin.ts";
import { httpsPort, redirectTarget } from "../parsers/forward.ts";
import { linksInTxtinfo, placePeers } from "../parsers/olsrd/links.ts";
import {
  addOnVersion,
  commandOutput,
  isAirosLogin,
  isOverview,
  linkInterfaces,
  readOverview,
  routeInterfaces,
  scriptPath,
} from "../parsers/router_os.ts";
import { ifThorough } from "./shared/guards.ts";

/** The page at `path`, or the redirect to the login. Without its cookie, that would lead in a circle. */
async function visit(node: Node, path: string): Promise<Page> {
  const first = await node.get(path, { follow: false });
  const port = httpsPort(first);
  const page = port ? await node.get(path, { port, tls: true, follow: false }) : first;
  return redirectTarget(page) && !isAirosLogin(page) ? await node.get(path) : page;
}

/** The add-on's script, which may be public even where `/` asks for a login. */
async function script(node: Node): Promise<string> {
  const root = await visit(node, "/");
  return isAirosLogin(root) ? "/cgi-bin/index.sh" : scriptPath(root) ?? "/cgi-bin/index.cgi";
}

/** Ends the visit when `path` leads to the login, or when `/` does and the add-on is not installed. */
async function assertPublic(node: Node, path: string): Promise<void> {
  const page = await visit(node, path);
  const missing = page.status < 500 && !addOnVersion(page);
  if (isAirosLogin(page) || missing && isAirosLogin(await visit(node, "/"))) {
    node.fail("login-required", "AirOS asks for a login, and has no public 0xffolsr pages");
  }
}

export default {
  name: "router-os",
  description: "FunkFeuer's 0xffolsr add-on for Ubiquiti AirOS",

  async claims(node) {
    const root = await visit(node, "/");
    return isAirosLogin(root) || isOverview(root);
  },

  // Both pages grow with the mesh, but no other shows the router's addresses.
  async read(node) {
    const path = await script(node);
    const routesPath = `${path}?post_routes=${path.endsWith(".cgi") ? 2 : 1}`;
    await assertPublic(node, routesPath);
    const routes = await node.optional(routesPath, (page) => page);
    const { interfaces: own, complete } = routeInterfaces(routes ? commandOutput(routes) : "", node.address);
    const olsr = complete && !node.thorough
      ? undefined
      : await node.optional(`${path}?post_olsr=1`, (page) => page);
    const interfaces = [...own, ...linkInterfaces(olsr ? commandOutput(olsr) : "", own)];
    const page = routes ?? olsr ?? await node.require(routesPath);
    if (interfaces.length === 0) node.fail("parse", `${page.url} shows none of the router's addresses`);
    const version = addOnVersion(page);
    const listed = olsr && linksInTxtinfo(commandOutput(olsr));
    const root = await visit(node, "/");
    // Behind a login, the overview is one more page.
    const { release, links, ...readings } =
      (isOverview(root) ? readOverview(root) : await ifThorough(node, path, readOverview)) ?? {};
    return {
      firmware: { type: "Router_OS", version, ...release },
      ...readings,
      interfaces,
      peers: placePeers(listed ?? links, interfaces),
    };
  },

  async topology(node) {
    const path = `${await script(node)}?post_olsr=1`;
    await assertPublic(node, path);
    return commandOutput(await node.require(path));
  },
} satisfies Plugin;
