/** The output of `uptime`, wherever a page has it. */
import type { Facts } from "../core/plugin.ts";

const LINE = /\b(up\s{1,4}\d[^<>]{0,80}?)load averages?:\s{0,4}(\d+[.,]\d+)/;

/** The uptime and load in the first such line of `text`; nothing when it has none. */
export function uptimeLine(text: string): Pick<Facts, "uptime" | "load"> {
  const [, uptime, load] = LINE.exec(text) ?? [];
  return { uptime, load };
}
