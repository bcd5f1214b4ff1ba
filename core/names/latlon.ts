/** The file latlon.js of olsrd's nameservice plugin: calls of functions that a map's page defines. It is never run. */
import { normaliseIp } from "../model/address.ts";
import type { Location } from "../model/types.ts";
import { numberedLines } from "../text/decode.ts";
import type { Entry } from "./entry.ts";

const CALL = /^[ \t]*(self|node|mid|p?link)[ \t]*\((.*)/im;

/** Whether the text has such calls. */
export function isLatlon(text: string): boolean {
  return CALL.test(text);
}

/** A router whose owner has set no position sends 0, 0. */
function locationOf(latitude: number, longitude: number): Location | undefined {
  const isPlace = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 &&
    (latitude !== 0 || longitude !== 0);
  return isPlace ? { latitude, longitude } : undefined;
}

/** An entry for each router, and then for each of its aliases. Tells `skip` of bad lines. */
export function readLatlon(text: string, skip: (number: number, line: string) => void): Entry[] {
  const routers = new Map<string, Entry>();
  const aliases: [main: string, alias: string][] = [];
  for (const [number, line] of numberedLines(text)) {
    const [, call = "link", rest = ""] = CALL.exec(line) ?? [];
    if (/link/i.test(call)) continue;
    const end = rest.lastIndexOf(")");
    const values = rest.slice(0, Math.max(0, end)).split(",").map((value) =>
      value.replace(/['"‘’]/g, "").trim()
    );
    // Node(address, latitude, longitude, whether it is a gateway, its next hop to one, name)
    const [address, alias] = values.slice(0, 2).map(normaliseIp);
    const [latitude = NaN, longitude = NaN] = values.slice(1, 3).map((value) => value ? Number(value) : NaN);
    if (address && alias && /mid/i.test(call)) aliases.push([address, alias]);
    else if (address && values.length === 6) {
      routers.set(address, {
        address,
        hostname: values[5] || undefined,
        location: locationOf(latitude, longitude),
      });
    } else skip(number, line);
  }
  return [...routers.values(), ...aliases.map(([main, address]) => ({ ...routers.get(main), address }))];
}
