/** The file latlon.js of olsrd's nameservice plugin: calls of functions that a map's page defines. It is never run. */
import { normaliseIp } from "../model/address.ts";
import { numberedLines } from "../text/decode.ts";
import { plural } from "../text/format.ts";
import { readPosition } from "../text/position.ts";
import type { Entry } from "./entry.ts";

const CALL = /^[ \t]*(self|node|mid|p?link)[ \t]*\((.*)/im;

/** Whether the text has such calls. */
export function isLatlon(text: string): boolean {
  return CALL.test(text);
}

/** An entry for each router, and then for each of its aliases. Tells `skip` of bad lines, and `warn` of bad positions. */
export function readLatlon(
  text: string,
  skip: (number: number, line: string) => void,
  warn: (message: string) => void,
): Entry[] {
  const routers = new Map<string, Entry>();
  const aliases: [main: string, alias: string][] = [];
  const linked = new Set<string>();
  const unplaced: number[] = [];
  let isWhole = true;
  for (const [number, line] of numberedLines(text)) {
    const [, call = "plink", rest = ""] = CALL.exec(line) ?? [];
    if (/plink/i.test(call)) continue;
    const end = rest.lastIndexOf(")");
    const values = rest.slice(0, Math.max(0, end)).split(",").map((value) =>
      value.trim().replace(/^['"‘’]{1,3}|['"‘’]{1,3}$/g, "").trim()
    );
    // Node(address, latitude, longitude, whether it is a gateway, its next hop to one, name)
    const [address, alias] = values.slice(0, 2).map(normaliseIp);
    if (/link/i.test(call)) {
      if (address && alias) linked.add(address).add(alias);
    } else if (address && alias && /mid/i.test(call)) aliases.push([address, alias]);
    else if (address && values.length === 6) {
      const position = readPosition(values[1], values[2]);
      if (!position) unplaced.push(number);
      routers.set(address, {
        address,
        hostname: values[5] || undefined,
        ...position === "none" ? { noLocation: true } : { location: position },
      });
    } else {
      isWhole = false;
      skip(number, line);
    }
  }
  if (unplaced[0]) {
    warn(
      `left out ${plural(unplaced.length, "position")} that cannot be read; the first is on line ${
        unplaced[0]
      }`,
    );
  }
  // Only the writer of the file shows 0, 0. Any other router without a position just has links, and no line of its own.
  for (const [, alias] of aliases) linked.delete(alias);
  for (const address of isWhole ? linked : []) {
    if (!routers.has(address)) routers.set(address, { address, noLocation: true });
  }
  return [...routers.values(), ...aliases.map(([main, address]) => ({ ...routers.get(main), address }))];
}
