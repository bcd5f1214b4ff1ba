/** Lists of addresses, as people type them and `crawl --dry-run` prints them. */
import { normaliseIp } from "../model/address.ts";
import { numberedLines } from "../text/decode.ts";
import { shorten } from "../text/format.ts";
import { TopologyBuilder } from "./builder.ts";

export interface AddressList {
  /** Each address, with its web port if the list gives one. */
  listed: Map<string, number | undefined>;
  /** Lines that could not be read, each with its place. */
  problems: string[];
}

/** So many more bad lines than good ones show that the text is no list. */
const MOST_SURPLUS = 20;

function entryOf(word: string): [address: string, port?: number] | undefined {
  const bare = word.replace(/^http:\/\/([^/]*)\/?$/i, "$1");
  const [, host = bare, port] = /^(\[.*\]|[^:]*):(\d{1,5})$/.exec(bare) ?? [];
  const address = normaliseIp(host);
  if (!address || Number(port) < 1 || Number(port) > 65535) return undefined;
  return [address, port === undefined ? undefined : Number(port)];
}

/**
 * The list in the text, or undefined when most of its lines are something else. A line has addresses only, or one
 * address and a note after it. `#` starts a comment.
 */
export function readList(text: string): AddressList | undefined {
  const listed: AddressList["listed"] = new Map();
  const builder = new TopologyBuilder();
  let surplus = 0;
  for (const [number, line] of numberedLines(text)) {
    const words = (line.split("#", 1)[0] ?? "").split(/[\s,;"']+/).filter(Boolean);
    if (words.length === 0 || /^(ip6-|localhost\b)/.test(words[1] ?? "")) continue;
    const entries = words.map(entryOf);
    const found = entries.filter((entry) => entry !== undefined);
    if (entries[0] && (found.length === 1 || found.length === words.length)) {
      for (const [address, port] of found) listed.set(address, port ?? listed.get(address));
      surplus--;
    } else if (++surplus > MOST_SURPLUS) return undefined;
    else builder.problem(`line ${number}`, `not an address; skipped: ${shorten(line.trim(), 80)}`);
  }
  return listed.size > 0 && surplus <= 0 ? { listed, problems: builder.problems } : undefined;
}
