/** What the three plugins for LuCI share: where its pages are, which generation a router runs, and common reads. */
import type { Facts, InterfaceFacts, Node, Page, TopologyFacts } from "../../core/plugin.ts";
import { jsonWith } from "../../parsers/json.ts";
import { readContactPage } from "../../parsers/luci/contact.ts";
import { type Frame, readFrame } from "../../parsers/luci/frame.ts";
import { type OlsrInterfaces, readOlsrInterfaces } from "../../parsers/luci/olsr_interfaces.ts";
import { readTablePage, type TableName } from "../../parsers/luci/olsr_tables.ts";
import { readRadioPoll } from "../../parsers/luci/radios.ts";
import { leadsToLuci } from "../../parsers/luci/start_page.ts";
import { readStatusJson, type StatusJson } from "../../parsers/luci/status_json.ts";
import { buildMesh, type Mesh } from "../../parsers/luci/topology.ts";
import { isCutShort } from "../../parsers/markup.ts";
import { checkEnd, ifPresent, isMissing } from "./guards.ts";

export const HOME = "/cgi-bin/luci";
/** The Freifunk module's pages, which need no login. Links are never followed: `status/zeroes` sends 1 GiB. */
export const PUBLIC = `${HOME}/freifunk`;
export const STATUS = `${PUBLIC}/status`;
export const STATUS_JSON = `${PUBLIC}/status.json`;
export const INTERFACES = `${PUBLIC}/olsr/interfaces`;
export const OPENNET_STATUS = `${HOME}/opennet/status`;

export interface Site {
  /** Whether some page can be read without a login. */
  open: boolean;
  /** Of the first such page, or else of the page that refused. */
  frame?: Frame;
}

const surveys = new WeakMap<Node, Promise<Site | undefined>>();

async function lookAround(node: Node): Promise<Site | undefined> {
  if (!leadsToLuci(await node.get("/"))) return undefined;
  let best: Site | undefined;
  // The status page comes first because it is read anyway.
  for (const path of [STATUS, HOME, INTERFACES]) {
    const page = await node.get(path).catch(() => undefined);
    if (!page) best ??= { open: false };
    if (!page || page.status === 404) continue;
    const frame = readFrame(page);
    if (!frame && page.status < 400) continue;
    const open = page.status < 300 && !frame?.login;
    if (!best?.open || (open && !isCutShort(page.text))) best = { open, frame };
    if (open ? !isCutShort(page.text) : frame?.login && path === HOME) break;
  }
  return best;
}

/** The router's LuCI, or undefined when it has none. Asks for more than `/` only if that leads to LuCI. */
export function survey(node: Node): Promise<Site | undefined> {
  const site = surveys.get(node) ?? lookAround(node);
  surveys.set(node, site);
  return site;
}

/** The frame of the router's public pages, or undefined when it has none. */
export async function publicFrame(node: Node): Promise<Frame | undefined> {
  const site = await survey(node);
  return site?.open ? site.frame : undefined;
}

/** The frame that a router shows although it wants a login. The form may lack the release, which the page for an unknown path has. */
export async function lockedFrame(node: Node): Promise<Frame | undefined> {
  const form = (await survey(node))?.frame;
  if (form?.release) return form;
  // Both have been asked for on the way here.
  for (const path of [STATUS, OPENNET_STATUS]) {
    if (!await isMissing(node, path)) continue;
    const frame = readFrame(await node.get(path));
    return frame?.release ? { ...frame, hostname: frame.hostname ?? form?.hostname } : form;
  }
  return form;
}

/** What `status.json` tells, or undefined and a warning. */
export function statusJson(node: Node): Promise<StatusJson | undefined> {
  return node.optional(STATUS_JSON, (page) => readStatusJson(jsonWith(page, ["system", "network"])));
}

/** The table of olsrd's interfaces, or undefined and a warning. */
export function olsrInterfaces(node: Node): Promise<OlsrInterfaces | undefined> {
  return node.optional(INTERFACES, (page) => readOlsrInterfaces(checkEnd(node, page).document));
}

/** The radios from the JSON that the status page polls, by default where it is from 0.12; or none and a warning. */
export async function polledRadios(node: Node, path = `${STATUS}?status=1`): Promise<InterfaceFacts[]> {
  return await node.optional(path, (page) => readRadioPoll(page.json())) ?? [];
}

/** The coordinates on the contact page, by default where it is from 0.10. A failure is a warning. */
export function contactLocation(node: Node, path = `${PUBLIC}/contact`): Promise<Facts["location"]> {
  return node.optional(path, (page) => readContactPage(checkEnd(node, page).document));
}

/** The mesh's topology, with a warning for each row that could not be read. */
export function withWarnings(node: Node, { topology, problems }: Mesh): TopologyFacts {
  for (const problem of problems) node.warn(problem);
  return topology;
}

/** The topology from the pages of 0.8 to 22.03. Throws when there is no table of links. */
export async function topologyFromPages(node: Node): Promise<TopologyFacts> {
  const read = (page: Page, name: TableName) => readTablePage(checkEnd(node, page).document, name);
  const tables = [read(await node.require(`${PUBLIC}/olsr/topology`), "topology")];
  for (const name of ["mid", "hna"] satisfies TableName[]) {
    const table = await node.optional(`${PUBLIC}/olsr/${name}`, (page) => read(page, name));
    if (table) tables.push(table);
  }
  return withWarnings(node, buildMesh({ tables }));
}

/** The topology that `read` finds in the JSON at `path`, or, when that has no link, the one from the pages. */
export async function topologyFromJson(
  node: Node,
  { path, read }: { path: string; read: (reply: unknown) => Mesh },
): Promise<TopologyFacts> {
  const mesh = await ifPresent(node, path, (page) => read(page.json()));
  return mesh?.topology.links?.length ? withWarnings(node, mesh) : topologyFromPages(node);
}
