/** OpenWrt with the Freifunk module's pages, as LuCI 0.10 to 22.03 renders them. ff-spider named it after the first. */
import type { InterfaceFacts, Node, Page, Plugin } from "../core/plugin.ts";
import { type Frame, versionOf } from "../parsers/luci/frame.ts";
import { linksInReplies, readOlsrJson, repliesInJson } from "../parsers/luci/jsoninfo.ts";
import { activeInterfaces } from "../parsers/luci/networks.ts";
import { readOwmJson, type StatusJson } from "../parsers/luci/status_json.ts";
import { readStatusPage, showsAllRadios } from "../parsers/luci/status_page.ts";
import { buildMesh } from "../parsers/luci/topology.ts";
import { linksInJson, type OlsrLink, placePeers } from "../parsers/olsrd/links.ts";
import { ifThorough, isMissing, requireAddress } from "./shared/guards.ts";
import * as site from "./shared/luci_site.ts";

const OLSR_JSON = `${site.PUBLIC}/olsr/json`;
const NEIGHBOURS = `${site.PUBLIC}/olsr/neighbors?status=1`;
const OWM_JSON = `${site.HOME}/owm.json`;

/** Falter has no `status.json`, and from 19.07 other builds may not. */
async function statusJsonIfAny(node: Node, frame?: Frame): Promise<StatusJson | undefined> {
  const none = frame?.falter || (frame?.scripted && await isMissing(node, site.STATUS_JSON));
  return none ? undefined : site.statusJson(node);
}

/** The interfaces with their addresses, and the pages that were read for them. Throws when failures leave none. */
async function readNetworks(node: Node, frame?: Frame) {
  const table = await site.olsrInterfaces(node);
  const jsoninfo = table?.jsoninfo ?? !frame?.txtinfo;
  let known = table?.interfaces ?? [];

  // From 0.12 this is small. Before, it holds all of olsrd's tables.
  const worthIt = table?.jsoninfo || known.length === 0 || node.thorough;
  const json = worthIt ? await statusJsonIfAny(node, frame) : undefined;
  const owm = frame?.owm ? await node.optional(OWM_JSON, (page) => readOwmJson(page.json())) : undefined;
  const networks = [...json?.networks ?? [], ...owm?.networks ?? []];

  let links = owm?.links ?? json?.links;

  // This grows with the mesh, and adds only the MACs and the links to what the table has.
  if (jsoninfo && (node.thorough || (known.length === 0 && !networks.some(({ up }) => up)))) {
    const reply = await node.optional(OLSR_JSON, (page) => page.json());
    known = known.concat(readOlsrJson(reply));
    links ??= linksInReplies(repliesInJson(reply));
  }
  if (known.length === 0) known = json?.linked ?? [];
  const interfaces = known.concat(activeInterfaces(networks, { known, answered: node.address }));
  if (!table || !json) {
    const paths = table && !frame?.falter ? [site.INTERFACES, site.STATUS_JSON] : [site.INTERFACES];
    await requireAddress(node, { interfaces, paths });
  }
  return { interfaces, json, owm, jsoninfo, links };
}

/** Up to 0.11 the poll must be told the radios' names. */
function pollByName(node: Node, interfaces: InterfaceFacts[]): Promise<InterfaceFacts[]> | InterfaceFacts[] {
  const names = new Set(interfaces.filter(({ wireless }) => wireless).map(({ name }) => name));
  const list = [...names].filter((name) => /^[\w.-]{1,15}$/.test(name)).slice(0, 16).join(",");
  return list ? site.polledRadios(node, `${site.STATUS}/public_status_json/${list}`) : [];
}

/** Only this has the neighbours' signals. A LuCI without the poll sends the page itself. */
function polledLinks(page: Page): OlsrLink[] | undefined {
  return /^\s*\[/.test(page.text) ? linksInJson(page.json()) : undefined;
}

export default {
  name: "backfire",
  description: "OpenWrt with server-rendered LuCI, 0.10 to 22.03 (Backfire to Falter 1.3)",

  async claims(node) {
    return (await site.publicFrame(node))?.generation === "templates";
  },

  async read(node) {
    const frame = await site.publicFrame(node);
    const status = await node.optional(site.STATUS, readStatusPage);
    const { interfaces, json, owm, jsoninfo, links } = await readNetworks(node, frame);
    const polled = showsAllRadios(status, interfaces)
      ? []
      : await (jsoninfo ? site.polledRadios(node) : pollByName(node, interfaces));
    const all = interfaces.concat(status?.radios ?? [], polled);
    return {
      firmware: { type: "Backfire", version: versionOf(frame, json?.release) },
      hostname: frame?.hostname ?? json?.hostname ?? owm?.hostname,
      model: status?.model ?? json?.model ?? owm?.model,
      location: json ? json.location : owm?.location ?? await site.contactLocation(node),
      ...owm?.readings,
      ...status?.readings,
      ...json?.readings,
      interfaces: all,
      peers: placePeers(await ifThorough(node, NEIGHBOURS, polledLinks) ?? links, all),
    };
  },

  async topology(node) {
    if ((await site.publicFrame(node))?.txtinfo) return site.topologyFromPages(node);
    return site.topologyFromJson(node, {
      path: OLSR_JSON,
      read: (reply) => buildMesh({ replies: repliesInJson(reply) }),
    });
  },
} satisfies Plugin;
