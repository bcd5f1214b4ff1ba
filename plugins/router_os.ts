/** FunkFeuer's 0xffolsr add-on for Ubiquiti's AirOS. ff-spider calls it Router_OS; it is not MikroTik's. */
import type { Node, Page, Plugin } from "../core/plugin.ts";
import { httpsPort, redirectTarget } from "../parsers/forward.ts";
import {
  addOnVersion,
  commandOutput,
  isAirosLogin,
  isOverview,
  linkInterfaces,
  routeInterfaces,
  scriptPath,
} from "../parsers/router_os.ts";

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

/** One of the script's pages. Throws unless the add-on answers. */
async function view(node: Node, path: string): Promise<Page> {
  const page = await visit(node, path);
  const locked = isAirosLogin(page) || page.status === 404 && isAirosLogin(await visit(node, "/"));
  if (locked) node.fail("login-required", "AirOS asks for a login, and has no public 0xffolsr pages");
  return await node.require(path);
}

export default {
  name: "router-os",
  description: "FunkFeuer's 0xffolsr add-on for Ubiquiti AirOS",

  async claims(node) {
    const root = await visit(node, "/");
    return isAirosLogin(root) || isOverview(root);
  },

  async read(node) {
    const path = await script(node);
    // Both pages grow with the mesh, but no other shows the router's addresses.
    const page = await view(node, `${path}?post_routes=${path.endsWith(".cgi") ? 2 : 1}`);
    const routes = routeInterfaces(commandOutput(page), node.address);
    const links = node.thorough || !routes.complete
      ? await node.optional(
        `${path}?post_olsr=1`,
        (olsr) => linkInterfaces(commandOutput(olsr), routes.interfaces),
      )
      : [];
    const interfaces = [...routes.interfaces, ...links ?? []];
    if (interfaces.length === 0) node.fail("parse", `${page.url} shows none of the router's addresses`);
    return { firmware: { type: "Router_OS", version: addOnVersion(page) }, interfaces };
  },

  async topology(node) {
    return commandOutput(await view(node, `${await script(node)}?post_olsr=1`));
  },
} satisfies Plugin;
