/** Opennet from 0.5.5: LuCI with a status page of its own. Links are never followed: `/cgi-bin/zero` never ends. */
import type { Node, Plugin } from "../core/plugin.ts";
import { placePeers } from "../parsers/olsrd/links.ts";
import { readOpennetExport } from "../parsers/opennet/export.ts";
import {
  isOpennetStatus,
  nameRadios,
  readOpennetNeighbours,
  readOpennetNetwork,
  readOpennetStatus,
} from "../parsers/opennet/status.ts";
import { ifPresent, ifThorough, isMissing, requireAddress } from "./shared/guards.ts";
import * as site from "./shared/luci_site.ts";

const STATUS = site.OPENNET_STATUS;
const NETWORK = `${STATUS}/network`;
const EXPORT = "/opennet-ondataservice-export.json";

/** Where LuCI starts with the status page, that has been fetched already. */
async function statusPath(node: Node): Promise<string> {
  return await node.get(site.HOME).then(isOpennetStatus, () => false) ? site.HOME : STATUS;
}

export default {
  name: "opennet",
  description: "Opennet from 0.5.5 (costs a request on a LuCI without Freifunk pages)",

  async claims(node) {
    const luci = await site.survey(node);
    if (!luci || luci.open && !await isMissing(node, site.STATUS)) return false;
    return isOpennetStatus(await node.get(await statusPath(node)));
  },

  async read(node) {
    const { version, radios, ...live } = readOpennetStatus(await node.require(await statusPath(node)));
    // It is missing from a reboot until the next night.
    const daily = await ifPresent(node, EXPORT, readOpennetExport);
    const listed = daily?.interfaces ?? await node.optional(NETWORK, readOpennetNetwork) ?? [];
    await requireAddress(node, { interfaces: listed, paths: [daily ? EXPORT : NETWORK] });
    // What a radio shows now replaces all that the file says of it.
    const current = nameRadios(radios, listed);
    const interfaces = listed.map((facts) => ({
      ...facts,
      ...current.find(({ name }) => name === facts.name),
    }));
    return {
      firmware: { type: "Opennet", version: version ?? daily?.version },
      ...live,
      memory: daily?.memory,
      interfaces,
      peers: placePeers(await ifThorough(node, `${STATUS}/neighbors`, readOpennetNeighbours), interfaces),
    };
  },
} satisfies Plugin;
