/** The neighbours of a LuCI from 23.05, which take several calls to ubus. */
import type { InterfaceFacts, Node, PeerFacts } from "../../core/plugin.ts";
import { linksInReplies, repliesInUbus } from "../../parsers/luci/jsoninfo.ts";
import { stationsByAddress } from "../../parsers/luci/stations.ts";
import { placePeers } from "../../parsers/olsrd/links.ts";
import { ifGranted, olsrTable } from "./luci_ubus.ts";

const MOST_RADIOS = 8;

/** olsrd's links, those on a radio with the station's signal and rates; undefined when ubus does not show them. */
export async function ubusPeers(node: Node, interfaces: InterfaceFacts[]): Promise<PeerFacts[] | undefined> {
  const links = await ifGranted(node, {
    call: olsrTable("links"),
    read: (data) => linksInReplies(repliesInUbus(data)),
  });
  const peers = placePeers(links, interfaces) ?? [];
  const radios = new Set(peers.filter(({ type }) => type === "radio").map((peer) => peer.interface));
  const hints = radios.size > 0 &&
    await ifGranted(node, { call: ["luci-rpc", "getHostHints"], read: (data) => data });
  for (const device of hints ? [...radios].slice(0, MOST_RADIOS) : []) {
    const stations = await ifGranted(node, {
      call: ["iwinfo", "assoclist", { device }],
      read: (data) => stationsByAddress(data, hints || {}),
    });
    for (const peer of peers) {
      if (peer.interface === device) Object.assign(peer, stations?.get(peer.address ?? ""));
    }
  }
  return links && peers;
}
