/** Small dumps for the tests of check, diff and export. */
import { jsonDumpParts } from "../../core/dump/json.ts";
import type {
  Dump,
  ErrorKind,
  Interface,
  Link,
  NodeRecord,
  OkRecord,
  Topology,
} from "../../core/model/types.ts";

export const [A, B, C, D, E] = ["192.0.2.1", "192.0.2.2", "192.0.2.3", "192.0.2.4", "192.0.2.10"] as const;

export const NOW = new Date("2026-12-20T06:00:00Z");

/** Quotes, backslashes, a line feed, a terminal escape, markup, an entity, and Graphviz's own escapes. */
export const HOSTILE = 'a"b\\N\\"\n\u001b[31m<img src=x>&amp;\u202e} 1\\';

export function daysAgo(days: number): string {
  return new Date(NOW.getTime() - days * 86_400_000).toISOString().replace(".000", "");
}

/** An interface with addresses such as `10.0.0.1/24`. */
export function iface(name: string, ips: string[], more: Partial<Interface> = {}): Interface {
  const addresses = ips.map((text) => {
    const [ip = "", prefix] = text.split("/");
    return prefix ? { ip, prefix: Number(prefix) } : { ip };
  });
  return { name, addresses, ...more };
}

export function ok(interfaces: Interface[] = [], more: Partial<OkRecord> = {}): OkRecord {
  return { status: "ok", time: daysAgo(0), firmware: { type: "Acme", version: "1" }, interfaces, ...more };
}

export function failed(kind: ErrorKind = "timeout"): NodeRecord {
  return { status: "error", time: daysAgo(0), error: { kind, message: "no reply" } };
}

/** What makes an `ok` record one that was read `days` ago and has failed today. */
export function failingSince(days: number): Partial<OkRecord> {
  return { time: daysAgo(days), lastError: { kind: "timeout", message: "no reply", time: daysAgo(0) } };
}

/** Both rows of a link, as its first end sees it. */
export function link([a, b]: [string, string], { lq = 1, nlq = 1, cost = 1 }: Partial<Link> = {}): Link[] {
  return [{ lastHop: a, destination: b, lq, nlq, cost }, {
    lastHop: b,
    destination: a,
    lq: nlq,
    nlq: lq,
    cost,
  }];
}

/** Good links from each router to the next. */
export function chain(ids: string[]): Link[] {
  return ids.slice(1).flatMap((id, index) => link([ids[index]!, id]));
}

/** `count` addresses in 10.0.0.0/8, in order. */
export function addresses(count: number): string[] {
  return Array.from({ length: count }, (_, n) => `10.${n >> 16}.${(n >> 8) & 255}.${n & 255}`);
}

export function dumpOf(nodes: Record<string, NodeRecord>, topology?: Partial<Topology>): Dump {
  return {
    nodes: new Map(Object.entries(nodes)),
    ...topology && { topology: { links: [], aliases: {}, networks: [], ...topology } },
  };
}

/** The text of a JSON dump. */
export function dumpText(nodes: Record<string, NodeRecord>, topology?: Partial<Topology>): string {
  return [...jsonDumpParts(dumpOf(nodes, topology))].join("");
}
