/** EdgeRouters with FunkFeuer's status pages. `/` redirects to HTTPS, but the pages stay on the web port. */
import type { Facts, InterfaceFacts, Node, Page, Plugin } from "../core/plugin.ts";
import { hasAddress } from "../parsers/addresses.ts";
import {
  isRefusal,
  isWebstatus,
  linkEnds,
  linkLocals,
  routerUptime,
  systemNames,
  unplacedAddresses,
} from "../parsers/edgeos.ts";
import { ipAddr } from "../parsers/ip_addr.ts";
import { linksInPage, type OlsrLink, placePeers } from "../parsers/olsrd/links.ts";
import { uptimeLine } from "../parsers/uptime.ts";
import { ifThorough, requireAddress } from "./shared/guards.ts";
import { relayedDump } from "./shared/probes.ts";

const SCRIPT = "/status.py";
const STATUS = `${SCRIPT}?get=status`;

/** What the HTML page tells beside the addresses. */
function readOverview({ text, document }: Page) {
  return { ...uptimeLine(text), links: linksInPage(document) };
}

type Details = ReturnType<typeof systemNames> & Pick<Facts, "uptime" | "load"> & { links?: OlsrLink[] };

function router(found: InterfaceFacts[], { version, links, ...details }: Details = {}): Facts {
  // The radios are separate devices on the router's ports, so no page tells of what kind a link is.
  return {
    firmware: { type: "EdgeOS", version },
    ...details,
    interfaces: found.map((facts) => ({ ...facts, wireless: false })),
    peers: placePeers(links, found),
  };
}

/** What the script shows to all. Its HTML page grows with the mesh, but nothing else places the addresses. */
async function publicView(node: Node): Promise<Facts> {
  const status = await node.optional(STATUS, linkLocals);
  const links = await node.optional(SCRIPT, (page) => linkEnds(page.document));
  const interfaces = links?.length ? links : await node.optional(STATUS, unplacedAddresses) ?? [];
  await requireAddress(node, { interfaces, paths: [SCRIPT, STATUS] });
  return router([...interfaces, ...status ?? []], await node.optional(SCRIPT, readOverview));
}

export default {
  name: "edgeos",
  description: "EdgeRouter with FunkFeuer's status pages (0xFF-BMK-webstatus)",

  async claims(node) {
    return isWebstatus(await node.get("/", { follow: false }));
  },

  async read(node) {
    const page = await node.get(`${SCRIPT}?get=ipv4`);
    if (page.status === 404) {
      return router(unplacedAddresses(await node.require("/cgi-bin-status.php?get=status")));
    }
    const ipv4 = ipAddr(page.text);
    if (!hasAddress(ipv4)) {
      const cause = isRefusal(page.text) ? "answers only FunkFeuer's addresses" : "lists no interfaces";
      node.incomplete(`${SCRIPT}?get=ipv4 ${cause}, so only the public pages were read`);
      return await publicView(node);
    }
    const ipv6 = await node.optional(`${SCRIPT}?get=ipv6`, ({ text }) => ipAddr(text));
    const names = await node.optional(
      `${SCRIPT}?get=olsrd`,
      ({ text }) => ({ ...systemNames(text), uptime: routerUptime(text) }),
    );
    const status = await node.optional(STATUS, linkLocals);
    const overview = await ifThorough(node, SCRIPT, readOverview);
    const details = { ...overview, ...names, uptime: names?.uptime ?? overview?.uptime };
    return router([...ipv4, ...ipv6 ?? [], ...status ?? []], details);
  },

  async topology(node) {
    const path = `${SCRIPT}?get=txtinfo&q=all`;
    if (isRefusal((await node.get(path)).text)) {
      node.fail("login-required", `${SCRIPT} shows the topology only to FunkFeuer's addresses`);
    }
    return await relayedDump(node, { txtinfo: path, jsoninfo: `${SCRIPT}?get=jsoninfo&q=all` });
  },
} satisfies Plugin;
