/** Readers for the values of flags. Each throws commander's `InvalidArgumentError`, which names the flag. */
import { type CommandUnknownOpts, InvalidArgumentError, Option } from "@commander-js/extra-typings";
import type { Shard } from "../core/crawl/targets.ts";
import type { Target } from "../core/crawl/visit.ts";
import { isIp, normaliseIp, normaliseNetwork } from "../core/model/address.ts";
import { parsePeriod } from "../core/text/time.ts";

/** A reader of whole numbers from `least` on. */
export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}

export function positiveNumber(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number above 0, such as 10 or 0.5.");
}

/** A reader of durations of at least so many milliseconds. */
export function duration(least: number): (text: string) => number {
  return (text) => {
    const milliseconds = text === "0" ? 0 : parsePeriod(text) ?? -1;
    if (milliseconds >= least) return milliseconds;
    throw new InvalidArgumentError(
      `Give ${least > 0 ? "a second or more" : "a duration"}, with its unit: 30s, 5m, 6h or 1d.`,
    );
  };
}

export function portNumber(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) >= 1 && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("Give a port from 1 to 65535.");
}

export function network(text: string): string {
  const normal = normaliseNetwork(text);
  if (normal) return normal;
  throw new InvalidArgumentError("Give a network such as 192.0.2.0/24, or one address.");
}

export function shard(text: string): Shard {
  const [, index = NaN, count = NaN] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.map(Number) ?? [];
  if (count >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Give I/N, such as 2/4, with I no larger than N.");
}

/** `HOST`, `HOST:PORT` or `[IPv6]:PORT`, where the host is an address or a name. */
export function hostAndPort(text: string): Target {
  const [, host = text, port] = isIp(text) ? [] : /^(\[.*\]|[^:]*):([^:]*)$/.exec(text) ?? [];
  // A last label of digits is a mistyped address, which the resolver might read as some other one.
  const isName = /^[\w.-]+$/.test(host) && !/(^|\.)(\d+|0x\w*)\.?$/i.test(host);
  const address = normaliseIp(host) ?? (isName ? host : undefined);
  if (!address) {
    throw new InvalidArgumentError("Give an address such as 192.0.2.1, 192.0.2.1:8080 or [2001:db8::1]:80.");
  }
  return { address, port: port === undefined ? undefined : portNumber(port) };
}

export function ipAndPort(text: string): Target {
  const target = hostAndPort(text);
  if (isIp(target.address) && target.port) return target;
  throw new InvalidArgumentError("Give IP:PORT, or [IPv6]:PORT.");
}

/** Makes a flag repeatable: its values are read by `read` and collected in order. */
export function each<T>(read: (text: string) => T): (text: string, earlier: T[] | undefined) => T[] {
  return (text, values = []) => {
    values.push(read(text));
    return values;
  };
}

/** `.option(...NAMES_FLAG)`; `readNames` reads its files. */
export const NAMES_FLAG = [
  "--names <FILE>",
  "name and place routers from olsrd's nameservice: a hosts file or latlon.js (repeatable)",
  each(String),
] as const;

/** Counts how often a flag is given. */
export function count(_: unknown, earlier = 0): number {
  return earlier + 1;
}

/** Adds a further spelling of a flag, such as `--read <FILE>` for `--read-pickle`. */
export function addAlias(command: CommandUnknownOpts, [flags, original]: [string, string]): void {
  const alias = new Option(flags, `same as --${original}`);
  // Commands are event emitters, and take each flag through an event; their types leave that out.
  const emitter = command as unknown as { emit(event: string, value: unknown): void };
  command.addOption(alias).on(`option:${alias.name()}`, (value) => emitter.emit(`option:${original}`, value));
}

/** The text that follows a command's help: each example is what it does, and the words after the program's name. */
export function examples(list: [purpose: string, words: string][]): string {
  return `\nExamples:\n${
    list.map(([purpose, words]) => `  # ${purpose}\n  olsr-spider ${words}`).join("\n\n")
  }`;
}
