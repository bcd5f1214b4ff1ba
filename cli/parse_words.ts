/** What the words after `parse` mean: dumps to read, routers to visit, or folders of saved pages. */
import { basename, join, resolve } from "node:path";
import type { Target } from "../core/crawl/visit.ts";
import { addressKind, isIp, normaliseIp } from "../core/model/address.ts";
import { causeOf, SpiderError, UsageError } from "../core/model/errors.ts";
import { statOf } from "../core/system/files.ts";
import { hostAndPort } from "./arguments.ts";

export interface WordFlags {
  readPickle?: string[];
  port?: number;
  ipPort?: Target[];
  local?: boolean;
}

/** A folder may well be named after a host, so it counts only when it is written as a path. */
function isDump(word: string, { local }: WordFlags): boolean {
  const stat = isIp(word) ? undefined : statOf(word);
  return !!stat && (stat.isDirectory() ? !local && /[\\/]/.test(word) : true);
}

/**
 * A shell turns `-r nights/*.json` into one value of `-r` and further words. This gives those back to `-r`, in the
 * order in which all were `typed`.
 */
export function sortWords(
  words: string[],
  { flags, typed }: { flags: WordFlags; typed: string[] },
): { dumps: string[]; addresses: string[] } {
  const values = [...flags.readPickle ?? []];
  const rest = [...words];
  const [dumps, addresses]: [string[], string[]] = [[], []];
  typed.forEach((word, index) => {
    const afterFlag = /^(-[dDlv]*r|--read|--read-pickle)$/.test(typed[index - 1] ?? "");
    const value = afterFlag ? word : /^(?:-[dDlv]*r|--read=|--read-pickle=)(.+)/s.exec(word)?.[1];
    if (value !== undefined && value === values[0]) dumps.push(...values.splice(0, 1));
    else if (word === rest[0]) {
      (dumps.length > 0 && isDump(word, flags) ? dumps : addresses).push(...rest.splice(0, 1));
    }
  });
  return { dumps: [...dumps, ...values], addresses: [...addresses, ...rest] };
}

/** Any page's URL stands for its router. */
function targetOfUrl(word: string): Target {
  const url = URL.canParse(word) ? new URL(word) : undefined;
  if (url?.username || url?.password) {
    throw new UsageError("a login in a router's URL is not sent; leave it out");
  }
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new UsageError(`${word} is not a router's URL: write http://HOST or https://HOST`);
  }
  // The URL's own host name would have 192.0.2 completed to some other address.
  const { address, port } = targetOfAddress(word.split(/[/?#]/)[2] ?? "");
  return url.protocol === "https:" ? { address, port: port ?? 443, tls: true } : { address, port };
}

function targetOfAddress(word: string): Target {
  try {
    return hostAndPort(word);
  } catch (error) {
    const hint = statOf(word) ? "To read a dump use -r, and for saved pages -l." : causeOf(error);
    throw new UsageError(`${word} is not an address. ${hint}`);
  }
}

function targetOf(word: string, flags: WordFlags): Target {
  const target = word.includes("://") ? targetOfUrl(word) : targetOfAddress(word);
  const { address } = target;
  const kind = addressKind(address);
  if (kind === "multicast" || kind === "unspecified") {
    throw new UsageError(`${word} is ${kind}, so not a router`);
  }
  if (!kind && statOf(word)?.isFile()) {
    throw new UsageError(`${word} is a file, not an address; to read a dump use -r`);
  }
  const port = target.port ?? flags.ipPort?.findLast((given) => given.address === address)?.port ??
    flags.port;
  return { ...target, port: port || undefined };
}

/** One target for each address and port. Throws a `UsageError` for a word that is neither an address nor a URL. */
export function targetsOf(words: string[], flags: WordFlags): Target[] {
  const targets = words.map((word) => targetOf(word, flags));
  return [...new Map(targets.map((target) => [`${target.address} ${target.port ?? 80}`, target])).values()];
}

/** A folder of saved pages stands for the address that it is named after. */
export function savedFolder(folder: string): [address: string, folder: string] {
  if (!statOf(join(folder, "index.html"))) {
    throw new SpiderError(`${folder} is not a folder of saved pages: it has no index.html`);
  }
  const name = basename(resolve(folder));
  return [normaliseIp(name) ?? name, folder];
}
