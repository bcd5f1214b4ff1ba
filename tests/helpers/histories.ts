/** A small mesh over some nights, and histories of it. */
import { mergeInto } from "../../core/merge/dumps.ts";
import { DAY, timestamp } from "../../core/model/types.ts";
import { History } from "../../monitor/history/mod.ts";
import { scratch } from "./command.ts";
import { dumpOf, failed, iface, link, ok } from "./dumps.ts";

export const HUB = "192.0.2.1";
export const TOWER = "192.0.2.2";
export const FARM = "192.0.2.3";
export const BARN = "192.0.2.4";
export const SHED = "192.0.2.5";
export const MILL = "192.0.2.6";
export const INN = "192.0.2.7";
export const WELL = "192.0.2.8";
const NAMES = ["hub", "tower", "farm", "barn", "shed", "mill", "inn", "well"];
const ALL = [HUB, TOWER, FARM, BARN, SHED, MILL, INN, WELL];

/** The farm and the barn hang on the tower, and all others on the hub. */
const PAIRS = [[TOWER, FARM], [FARM, BARN], ...[TOWER, SHED, MILL, INN, WELL].map((id) => [HUB, id])];

/** The time of night `n`, in milliseconds. */
export const at = (n: number) => Date.parse("2026-01-01T03:00:00Z") + n * DAY;

/**
 * The crawl of night `n`, as release 1.0 wrote it. `away` are not in it, `moved` have another address, and `records`
 * changes what a router shows.
 */
export function night(n: number, { away = [], moved = {}, records = {}, aliases = {} } = {}) {
  const [time, address] = [timestamp(at(n)), (id) => moved[id] ?? id];
  const nodes = ALL.flatMap((id, index) => {
    const wlan = { channel: 1, signal: -60 - Math.round(n) % 7, noise: -95 };
    const record = ok(
      [iface("wlan0", [`${address(id)}/24`], { mac: `02:00:00:00:00:0${index + 1}`, wlan })],
      {
        time,
        hostname: NAMES[index],
        model: "AP",
        uptime: Math.round(1000 + n * 86_400),
        load: Math.round(n) / 100,
      },
    );
    return away.includes(id)
      ? []
      : [[address(id), JSON.parse(JSON.stringify(records[id]?.(record) ?? record))]];
  });
  const figures = { lq: (900 + Math.round(n) % 100) / 1000, nlq: 0.8, cost: (1200 + Math.round(n)) / 1000 };
  const links = PAIRS.filter((pair) => !pair.some((id) => away.includes(id))).flatMap((pair) =>
    link(pair.map(address), figures)
  );
  return dumpOf(Object.fromEntries(nodes), {
    links,
    aliases,
    networks: [{ network: "0.0.0.0/0", gateway: HUB }],
  });
}

/** For `records`: the visit failed. */
export const timedOut = ({ time }) => ({ ...failed(), time });

/** The dumps, merged in order. */
export function merged(...dumps) {
  const result = { nodes: new Map() };
  for (const later of dumps) mergeInto(result, later);
  return result;
}

/** A new history of the dumps, each added by itself, until the end of the scope: `using h = await historyOf(…)`. */
export async function historyOf(dumps = [], options = {}) {
  const dir = scratch();
  const history = await History.open(dir.file("mesh.db"), "create");
  const add = (dump) => history.add((add) => add(dump, options));
  for (const dump of dumps) await add(dump);
  return {
    history,
    dir,
    path: history.path,
    add,
    incidents: () => history.mesh().past.incidents(),
    /** Each event as a line, after the number of its night. */
    told: () =>
      history.eventsSince(0).map(({ time, ...event }) =>
        [Math.round((Date.parse(time) - at(0)) / DAY), ...Object.values(event)].join(" ")
      ),
    [Symbol.dispose]() {
      history.close();
      dir[Symbol.dispose]();
    },
  };
}
