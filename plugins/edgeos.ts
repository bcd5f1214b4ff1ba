/** EdgeRouters with FunkFeuer's status pages. `/` redirects to HTTPS, but the pages stay on the web port. */
import type { Facts, InterfaceFacts, Node, Plugin } from "../core/plugin.ts";
import { hasAddress } from "../parsers/addresses.ts";
import {
  isRefusal,
  isWebstatus,
  linkEnds,
  linkLocals,
  systemNames,
  unplacedAddresses,
} from "../parsers/edgeos.ts";
import { ipAddr } from "../parsers/ip_addr.ts";
import { requireAddress } from "./shared/guards.ts";
import { relayedDump } from "./shared/probes.ts";

const SCRIPT = "/status.py";
const STATUS = `${SCRIPT}?get=status`;

function router(
  interfaces: InterfaceFacts[],
  { hostname, version }: ReturnType<typeof systemNames> = {},
): Facts {
  return {
    firmware: { type: "EdgeOS", version },
    hostname,
    // The radios are separate devices on the router's ports.
    interfaces: interfaces.map((facts) => ({ ...facts, wireless: false })),
  };
}

/** What the script shows to all. Its HTML page grows with the mesh, but nothing else places the addresses. */
async function publicView(node: Node): Promise<Facts> {
  const status = await node.optional(STATUS, linkLocals);
  const links = await node.optional(SCRIPT, (page) => linkEnds(page.document));
  const interfaces = links?.length ? links : await node.optional(STATUS, unplacedAddresses) ?? [];
  await requireAddress(node, { interfaces, paths: [SCRIPT, STATUS] });
  return router([...interfaces, ...status ?? []]);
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
    const names = await node.optional(`${SCRIPT}?get=olsrd`, ({ text }) => systemNames(text));
    const status = await node.optional(STATUS, linkLocals);
    return router([...ipv4, ...ipv6 ?? [], ...status ?? []], names);
  },

  async topology(node) {
    const path = `${SCRIPT}?get=txtinfo&q=all`;
    if (isRefusal((await node.get(path)).text)) {
      node.fail("login-required", `${SCRIPT} shows the topology only to FunkFeuer's addresses`);
    }
    return await relayedDump(node, { txtinfo: path, jsoninfo: `${SCRIPT}?get=jsoninfo&q=all` });
  },
} satisfies Plugin;
