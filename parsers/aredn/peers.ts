/** The neighbours in `sysinfo.json?link_info=1&lqm=1`. */
import { isIp } from "../../core/model/address.ts";
import { asObject, asText } from "../../core/model/values.ts";
import type { PeerFacts } from "../../core/plugin.ts";
import { arednNodeName } from "../../core/text/aredn_name.ts";

type Fields = Record<string, unknown>;

/** A neighbour stays listed for a day, with its last readings. The firmware takes it for gone after these seconds. */
const SILENCE = 120;
const INFINITE_COST = 65_535;

/** An Xlink is a VLAN to equipment that the node knows nothing of. */
const TYPES = new Map([
  ["RF", "radio"],
  ["RRF", "radio"],
  ["LRF", "radio"],
  ["DTD", "cable"],
  ["XLINK", "cable"],
  ["TUN", "tunnel"],
  ["TUNNEL", "tunnel"],
  ["WIREGUARD", "tunnel"],
]);

function typeOf(word: unknown): string | undefined {
  return TYPES.get(asText(word)?.toUpperCase() ?? "");
}

function nodeName(name: unknown): string {
  return arednNodeName(asText(name) ?? "");
}

function share(percent: unknown, cost: unknown): number | undefined {
  return cost === INFINITE_COST ? 0 : typeof percent === "number" ? percent / 100 : undefined;
}

function trackedPeer(tracker: Fields): PeerFacts {
  const { signal, snr } = tracker;
  return {
    // `canonical_ip` is missing until the neighbour has answered once.
    address: [tracker.canonical_ip, tracker.ip].find(isIp),
    hostname: nodeName(tracker.hostname),
    interface: asText(tracker.subdevice ?? tracker.device),
    type: typeOf(tracker.type),
    lq: share(tracker.lq, tracker.rxcost),
    nlq: share(tracker.rev_lq, tracker.txcost),
    signal: asText(signal),
    noise: typeof signal === "number" && typeof snr === "number" ? signal - snr : undefined,
    txRate: asText(tracker.tx_bitrate),
    rxRate: asText(tracker.rx_bitrate),
  };
}

function listedPeer(address: string, link: Fields): PeerFacts {
  return {
    address,
    hostname: nodeName(link.hostname),
    interface: asText(link.olsrInterface ?? link.interface),
    type: typeOf(link.linkType),
    lq: asText(link.linkQuality),
    nlq: asText(link.neighborLinkQuality),
    signal: asText(link.signal),
    noise: asText(link.noise),
    txRate: asText(link.tx_rate),
    rxRate: asText(link.rx_rate),
  };
}

/** The neighbours that the node hears now; undefined when the reply does not tell. Never throws. */
export function arednPeers(info: Fields, { babel }: { babel: boolean }): PeerFacts[] | undefined {
  const { now, trackers } = asObject(asObject(info.lqm).info);
  const tracked = Object.values(asObject(trackers)).map(asObject);
  // `routable` says nothing about this: a spare link lacks it too.
  const isSilent = ({ lastseen }: Fields) => Number(now) - Number(lastseen) > SILENCE;
  const heard = tracked.filter((tracker) => !isSilent(tracker));
  // With Babel, `link_info` has no qualities, and is keyed by the link's address.
  if (babel && info.lqm) return trackers ? heard.map(trackedPeer) : undefined;
  if (!info.link_info) return undefined;

  // From 3.25.5 the list also has the tracked neighbours that speak Babel alone, which have no quality.
  const silent = new Set(tracked.filter(isSilent).map(({ canonical_ip }) => canonical_ip));
  for (const { canonical_ip } of heard) silent.delete(canonical_ip);
  return Object.entries(asObject(info.link_info))
    .filter(([address]) => isIp(address))
    .map(([address, link]) => listedPeer(address, asObject(link)))
    .filter(({ address, lq }) => lq !== undefined || !silent.has(address));
}
