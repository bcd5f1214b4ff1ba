/** olsrd's tables, as txtinfo and httpinfo both show them, to a topology. */
import { isIp, normaliseIp } from "../model/address.ts";
import type { Link } from "../model/types.ts";
import { shorten } from "../text/format.ts";
import type { TopologyBuilder } from "./builder.ts";
import { addOwn, type OwnView } from "./own.ts";

export interface Table {
  /** In lower case: `topology`, `hna`, `mid`, `links`, `interfaces`… */
  name: string;
  /** The row of headings as one text; empty when there is none. */
  heading: string;
  rows: Row[];
}

export interface Row {
  /** Where a person finds the row, such as `line 7`. */
  place: string;
  cells: string[];
}

/** Reads a row's words into the topology, and returns what is wrong with the row, if anything. */
type RowReader = (words: string[]) => string | undefined;

/** A number with a decimal point or comma; NaN for any other word. */
function readNumber(word: string | undefined): number {
  return /^\d+([.,]\d*)?$/.test(word ?? "") ? Number(word?.replace(",", ".")) : NaN;
}

/** A cost as olsrd prints it: `null` when infinite, which old versions write as 0. NaN for any other word. */
export function readCost(word: string | undefined): number | null {
  const cost = /^inf(inite|inity)?$/i.test(word ?? "") ? 0 : readNumber(word);
  return cost === 0 ? null : cost;
}

/** A name that some tool has put in the place of an address, as opposed to a damaged address. */
function isHostName(word: string): boolean {
  return /^[a-z][\w.-]*$/i.test(word);
}

function wordsOf({ cells }: Row): string[] {
  return cells.join(" ").split(/\s+/).filter(Boolean);
}

/** httpinfo has three numbers in one cell: (1.000/0.047) INFINITE */
function numberWords(words: string[]): string[] {
  return words.join(" ").split(/[ ()/]+/).filter(Boolean);
}

/**
 * Whether a cost of 0 is a working link, as with `LinkQualityLevel 0`, whose qualities mean nothing. Under the old
 * heading ETX it is an infinite one, and LuCI also writes those as 0, among true costs.
 */
function countsHops({ heading, rows }: Table): boolean {
  return !/ETX/i.test(heading) && !rows.some((row) => readNumber(numberWords(wordsOf(row).slice(2))[2]) > 0);
}

function linkReader(table: Table, builder: TopologyBuilder, own: Set<string | undefined>): RowReader {
  const { heading } = table;
  const isHopCount = countsHops(table);
  const lastHopFirst = /^(last|source)/i.test(heading);
  const oldDirection = /\bILQ\b/i.test(heading);
  // Without link quality, olsrd before 0.5.6 prints the two addresses only.
  const measured = heading === "" || /LQ|cost|ETX/i.test(heading);
  return ([first = "", second = "", ...rest]) => {
    const [destination, lastHop] = lastHopFirst ? [second, first] : [first, second];
    const names = [destination, lastHop].filter((id) => !isIp(id));
    if (!names.every(isHostName)) return "a link needs two addresses; row skipped";
    const numbers = numberWords(rest);
    const isHop = isHopCount && readNumber(numbers[2]) === 0;
    const [a, b, cost] = [readNumber(numbers[0]), readNumber(numbers[1]), readCost(numbers[2])];
    if (measured && !isHop && !(a <= 1 && b <= 1 && !Number.isNaN(cost))) {
      return "a link needs two qualities from 0 to 1 and a cost; row skipped";
    }
    // 0.5.5 already has the newer direction in the rows of the router that is asked.
    const [lq, nlq] = oldDirection && !own.has(normaliseIp(lastHop)) ? [b, a] : [a, b];
    builder.link({ lastHop, destination, ...!isHop && { lq, nlq, cost } });
    return names.length > 0 ? "an end of this link is not an address" : undefined;
  };
}

function networkReader(builder: TopologyBuilder): RowReader {
  return ([first = "", second = "", third = ""]) => {
    const [network, gateway] = first.includes("/") || !isIp(third)
      ? [first, second]
      : [`${first}/${second}`, third];
    const read = isIp(gateway) && builder.network(network, gateway);
    return read ? undefined : "an announcement needs a network and a gateway; row skipped";
  };
}

function aliasReader(builder: TopologyBuilder): RowReader {
  return ([main = "", ...rest]) => {
    // VTime is a column of numbers, or from 0.9.5 follows each alias after a colon.
    const aliases = rest.filter((word) => Number.isNaN(readNumber(word))).flatMap((word) =>
      word.split(/[;,]/)
    )
      .map((word) => word.replace(/:\d{1,9}\.\d{3}$/, "")).filter(Boolean);
    if (!isIp(main) || !aliases.every(isIp)) {
      return "a main address and its aliases must be addresses; row skipped";
    }
    for (const alias of aliases) builder.alias(main, alias);
  };
}

/** A row of the table Links. Its first columns of numbers differ between versions, so they are counted from the end. */
function ownLink(heading: string, [lastHop = "", destination = "", ...rest]: string[]): Link {
  const numbers = numberWords(rest);
  const [lq, nlq] = [readNumber(numbers.at(/\blost\b/i.test(heading) ? -5 : -3)), readNumber(numbers.at(-2))];
  return { lastHop, destination, ...lq <= 1 && nlq <= 1 && { lq, nlq, cost: readCost(numbers.at(-1)) } };
}

function ownView(tables: Table[]): OwnView {
  const each = <T>(name: string, read: (words: string[], heading: string) => T | T[]): T[] =>
    tables.filter((table) => table.name === name)
      .flatMap(({ heading, rows }) => rows.flatMap((row) => read(wordsOf(row), heading)));
  return {
    main: each("", (words) => /\bMain address: (\S+)/i.exec(words.join(" "))?.[1] ?? [])[0],
    // In txtinfo and httpinfo alike, an interface's own address stands before its mask.
    addresses: each("interfaces", (words) => words.find(isIp) ?? []),
    links: each("links", (words, heading) => ownLink(heading, words)),
    deaf: each("neighbors", ([address = "", symmetric = ""]) => /^no$/i.test(symmetric) ? address : []),
    routed: each("routes", ([destination = ""]) => destination.replace(/\/(32|128)$/, "")),
    networks: each("announced", (words) => words.join("/")),
  };
}

/** Adds the tables Topology, HNA and MID to `builder`, and notes each bad row there. The other tables give `own`. */
export function readTables(tables: Table[], builder: TopologyBuilder): void {
  const view = ownView(tables);
  const own = new Set(view.links?.map(({ lastHop }) => normaliseIp(lastHop)).filter(Boolean));
  const readers = new Map<string, (table: Table) => RowReader>([
    ["topology", (table) => linkReader(table, builder, own)],
    ["hna", () => networkReader(builder)],
    ["mid", () => aliasReader(builder)],
  ]);
  for (const table of tables) {
    const read = readers.get(table.name)?.(table);
    if (!read) continue;
    for (const row of table.rows) {
      const words = wordsOf(row);
      const problem = read(words);
      if (problem) builder.problem(row.place, `${problem}: ${shorten(words.join(" "), 80)}`);
    }
  }
  builder.showsNetworks ||= tables.some(({ name }) => name === "hna");
  addOwn(view, builder);
}
