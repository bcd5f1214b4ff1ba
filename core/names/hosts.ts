/** Hosts files, above all those that olsrd's nameservice plugin writes. */
import { isIp, normaliseIp } from "../model/address.ts";
import { arednNodeName, isArednName } from "../text/aredn_name.ts";
import { numberedLines } from "../text/decode.ts";
import type { Entry } from "./entry.ts";

/** Every hosts file has these. */
const NOT_A_ROUTER = /^(localhost\d*|broadcasthost|ip6-[\w-]+)(\.|$)/i;
/** The plugin names a router's further addresses mid1.NAME, mid2.NAME and so on. */
const MID_PREFIX = /^mid\d+\.(?=.)/i;

/** The domain that all names end in, with its dot. One name alone shows only its last label to be that. */
function commonSuffix(names: string[]): string {
  const [first = "", ...others] = new Set(names);
  const labels = first.split(".").slice(1).slice(others.length > 0 ? 0 : -1);
  const suffixes = labels.map((_, index) => `.${labels.slice(index).join(".")}`);
  return suffixes.find((suffix) => others.every((name) => name.endsWith(suffix))) ?? "";
}

/** An entry for each line, without the prefix and the suffix that the plugin adds to a name. Tells `skip` of bad lines. */
export function readHosts(text: string, skip: (number: number, line: string) => void): Entry[] {
  const lines: { address: string; name: string; isFurther: boolean; hasSuffix: boolean }[] = [];
  for (const [number, line] of numberedLines(text)) {
    const [content = "", comment = ""] = line.split("#", 2);
    const [first, name] = content.split(/[\s,;"]+/).filter(Boolean);
    if (!first || NOT_A_ROUTER.test(name ?? "")) continue;
    const address = normaliseIp(first);
    if (!address || !name || name.length > 255 || normaliseIp(name) || !/\p{L}|^\d[\w.-]*$/u.test(name)) {
      skip(number, line);
      continue;
    }
    // The plugin notes who has announced a name. Other lines are copied from the owner's file, and have no suffix.
    const [origin = ""] = comment.trim().split(/\s/, 1);
    const hasSuffix = (origin === "myself" || isIp(origin)) && !isArednName(name);
    const own = isArednName(name) ? arednNodeName(name) : name.replace(MID_PREFIX, "");
    const isFurther = !`${name}.`.startsWith(`${own}.`);
    lines.push({ address, name: own, isFurther, hasSuffix });
    // AREDN's topology has no aliases, and often only the name of a further address gets through.
    const main = isFurther && isArednName(name) && normaliseIp(origin);
    if (main) lines.push({ address: main, name: own, isFurther, hasSuffix });
  }
  const suffix = commonSuffix(lines.filter(({ hasSuffix }) => hasSuffix).map(({ name }) => name));
  return lines.sort((a, b) => Number(a.isFurther) - Number(b.isFurther)).map((
    { address, name, hasSuffix },
  ) => ({
    address,
    hostname: hasSuffix ? name.slice(0, name.length - suffix.length) : name.replace(/\.olsr$/i, ""),
  }));
}
