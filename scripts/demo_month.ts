/** A month of nightly dumps, made up from one crawl of the demo's mesh. */
import { DAY, type Dump, type Link, type NodeRecord, timestamp } from "../core/model/types.ts";

const NIGHTS = 30;

/** What happens, and how many nights before the last. */
const OUTAGE = { ago: 3, routers: ["192.0.2.61", "192.0.2.71", "192.0.2.76", "192.0.2.90", "192.0.2.92"] };
const POWER_CUT = { ago: 19, router: "192.0.2.64" };
const FADE = { ago: 10, ends: ["192.0.2.14", "192.0.2.16"], from: 0.93, eachNight: 0.93 };
const REBOOT = { ago: 6, router: "192.0.2.12" };
const UPGRADE = {
  ago: 12,
  router: "192.0.2.18",
  from: { type: "Backfire", version: "OpenWrt 19.07.10", name: "OpenWrt 19.07", year: 2019 },
};

/** From 0 to 1, and the same in every run. */
function noise(key: string, ago: number): number {
  const seed = [...key].reduce((sum, char) => sum * 31 % 9973 + char.charCodeAt(0), 0);
  return Math.abs(Math.sin(seed + 78.233 * ago) * 43758.5453) % 1;
}

function round(value: number): number {
  return Number(value.toFixed(3));
}

function linkAt(link: Link, ago: number): Link {
  const { lastHop, destination, cost } = link;
  // Cables neither jitter nor fade.
  if (cost === null || cost === 1) return link;
  const fades = FADE.ends.includes(lastHop) && FADE.ends.includes(destination);
  const faded = fades ? FADE.from * FADE.eachNight ** Math.max(0, FADE.ago - ago) : undefined;
  const lq = round((faded ?? link.lq ?? 1) * (1 - 0.06 * noise(lastHop + destination, ago)));
  const nlq = round((faded ?? link.nlq ?? 1) * (1 - 0.06 * noise(destination + lastHop, ago)));
  return { ...link, lq, nlq, cost: round(1 / (lq * nlq)) };
}

function recordAt(
  [address, record]: [string, NodeRecord],
  { ago, time }: { ago: number; time: string },
): NodeRecord {
  if (record.status !== "ok") return { ...record, time };
  const boot = [REBOOT, UPGRADE, POWER_CUT].find((each) => each.router === address && ago <= each.ago);
  const seconds = ((boot?.ago ?? NIGHTS) - ago) * DAY / 1000;
  return {
    ...record,
    time,
    firmware: address === UPGRADE.router && ago > UPGRADE.ago ? UPGRADE.from : record.firmware,
    uptime: record.uptime && seconds + (boot ? 3600 : record.uptime),
    load: record.load && round(record.load * (0.6 + 0.8 * noise(address, ago))),
  };
}

/** Returns the dumps, oldest first. The last is from the time `end`. */
export function monthOf({ topology, nodes, names }: Dump, end: number): Dump[] {
  const { links = [], aliases = {}, networks = [] } = topology ?? {};
  return Array.from({ length: NIGHTS }, (_, night) => {
    const ago = NIGHTS - 1 - night;
    const time = timestamp(end - ago * DAY);
    const down = [
      ...ago <= OUTAGE.ago ? OUTAGE.routers : [],
      ...ago === POWER_CUT.ago + 1 ? [POWER_CUT.router] : [],
    ];
    const isUp = (address: string): boolean => !down.includes(address);
    return {
      time,
      names,
      topology: {
        links: links.filter((link) => isUp(link.lastHop) && isUp(link.destination)).map((link) =>
          linkAt(link, ago)
        ),
        aliases: Object.fromEntries(Object.entries(aliases).filter(([main]) => isUp(main))),
        networks: networks.filter(({ gateway }) => isUp(gateway)),
      },
      nodes: new Map(
        [...nodes].filter(([address]) => isUp(address)).map((
          entry,
        ) => [entry[0], recordAt(entry, { ago, time })]),
      ),
    };
  });
}
