/** What people call a firmware, and its year. `type` is ff-spider's word, by which OpenWrt 21.02 is "Backfire". */
import type { Firmware } from "./types.ts";
import { compact } from "./values.ts";

interface Rule {
  /** Tried on the version. */
  pattern: RegExp;
  /** `$1` is the pattern's first group. */
  name: string;
  /**
   * By the first group, in rising order; an entry also stands for the releases since the one before it.
   * Without this, a group named `year` has the year's last two digits.
   */
  years?: Record<string, number>;
}

const ANY = /^/;

// The years of the tags in each project's repository.
const FALTER_YEARS = { "1.2": 2021, "1.3": 2026, "1.4": 2024, "1.5": 2025 };
const OLD_OPENNET_YEARS = { "0.9": 2005, "0.11": 2006 };
const OPENNET_YEARS = {
  "0.5.2": 2015,
  "0.5.3": 2017,
  "0.5.4": 2018,
  "0.5.5": 2020,
  "0.5.6": 2021,
  "0.5.8": 2023,
  "0.6.0": 2024,
};
const OLSRD_YEARS = {
  "0.4.10": 2006,
  "0.5.4": 2007,
  "0.5.6": 2008,
  "0.6.1": 2010,
  "0.6.2": 2011,
  "0.6.4": 2012,
  "0.6.6": 2013,
  "0.6.8": 2014,
  "0.9.0": 2015,
  "0.9.5": 2016,
  "0.9.6": 2017,
  "0.9.8": 2019,
};

// The earliest build date found in a public version string, such as `XM.ar7240.v5.5.2.14175.120816.1340`.
const AIROS_YEARS = {
  "3.5": 2009,
  "3.6": 2010,
  "5.3": 2011,
  "5.5": 2012,
  "5.6": 2015,
  "6.0": 2016,
  "6.1": 2018,
  "6.2": 2019,
  "6.3": 2021,
  "8.5": 2019,
  "8.7": 2020,
};
const EDGEOS_YEARS = { "1.2": 2013, "1.6": 2014, "1.7": 2015, "1.9": 2016, "1.10": 2018, "2.0": 2019 };
/** The earliest mentions found: 1.6.9 on the B.A.T.M.A.N. mailing list, and 1.7.4 in Weimarnetz's repository. */
const FREIFUNK_YEARS = { "1.6": 2007, "1.7": 2012 };

/** For a build of OpenWrt without a number of OpenWrt's: the release that it is named after, or the date of its LuCI. */
const OPENWRT_CLUES: [RegExp, number?][] = [
  [/\bKamikaze\b/i, 2008],
  [/\bBackfire\b/i, 2010],
  [/\bAttitude Adjustment\b/i, 2012],
  [/\bBarrier Breaker\b/i, 2014],
  [/\bChaos Calmer\b/i, 2015],
  [/\bLuci (?:\S*git-)?(\d\d)\.\d{3}\.\d/i],
];

/** OpenWrt numbers a release by the year and month in which it was branched off. */
const OPENWRT: Rule[] = [
  { pattern: /\bFalter v?(\d+\.\d+)/, name: "Falter $1", years: FALTER_YEARS },
  { pattern: /^LEDE\b[^/\d]*((?<year>\d\d)\.\d\d)\b/, name: "LEDE $1" },
  {
    pattern:
      /^(?:OpenWrt|Kamikaze|Backfire|Attitude Adjustment|Barrier Breaker|Chaos Calmer)\b[^/\d]*((?<year>\d\d?)\.\d\d)\b/i,
    name: "OpenWrt $1",
  },
  // From 23.05, the themes that have the release at the top show its number alone.
  { pattern: /^((?<year>2\d)\.\d\d)\.\d+\b/, name: "OpenWrt $1" },
  { pattern: /^OpenWrt SNAPSHOT/i, name: "OpenWrt snapshot" },
  // A community's build has a name and numbers of its own, such as `0xFF-Backfire Vienna 4.1`.
  { pattern: /^(?!Luci )([^/(]*?\p{L}[^/(]*?\d+\.\d+)/u, name: "$1" },
  { pattern: ANY, name: "OpenWrt" },
];

/** By `type`; the first rule that fits counts. */
const RULES = new Map<string, Rule[]>(Object.entries({
  OpenWRT: OPENWRT,
  Backfire: OPENWRT,
  LuCI: OPENWRT,
  AREDN: [
    { pattern: /^(\d\.(?<year>[1-9]\d))\.\d/, name: "AREDN $1" },
    { pattern: /^(?:[a-z]+-)?20(?<year>\d\d)\d{4}-/, name: "AREDN nightly" },
    { pattern: /^(?:[a-z]+-)?\d+-[0-9a-f]{7}/, name: "AREDN nightly" },
    { pattern: ANY, name: "AREDN" },
  ],
  Freifunk: [
    { pattern: /^(0\.\d+)ipkg/, name: "Opennet $1", years: OLD_OPENNET_YEARS },
    { pattern: /^(?:v|Fonera-)?(1\.\d)\b/, name: "Freifunk Firmware $1", years: FREIFUNK_YEARS },
    // Weimar's page has the version of the OpenWrt below it.
    { pattern: /^((?<year>1\d)\.\d\d)\b/, name: "OpenWrt $1" },
    { pattern: ANY, name: "Freifunk Firmware" },
  ],
  Router_OS: [
    // A record's version is that of the add-on, which this does not fit. The parser asks with AirOS's own.
    { pattern: /^(?!0xff).*?\bv(\d+\.\d+)/, name: "AirOS $1", years: AIROS_YEARS },
    { pattern: ANY, name: "AirOS" },
  ],
  EdgeOS: [
    { pattern: /^v?(\d+\.\d+)/, name: "EdgeOS $1", years: EDGEOS_YEARS },
    { pattern: ANY, name: "EdgeOS" },
  ],
  Opennet: [
    { pattern: /^(\d+\.\d+\.\d+)/, name: "Opennet $1", years: OPENNET_YEARS },
    { pattern: ANY, name: "Opennet" },
  ],
  "olsrd-status-plugin": [{ pattern: ANY, name: "olsrd-status-plugin" }],
  Weimarnetz: [{ pattern: ANY, name: "Weimarnetz" }],
  // A community numbers its builds as it likes; some keep Gluon's own number.
  Gluon: [{ pattern: /^(?:gluon-)?v(20(?<year>\d\d)\.\d)\b/, name: "Gluon $1" }, {
    pattern: ANY,
    name: "Gluon",
  }],
  OLSR: [
    { pattern: /^(\d\.\d+\.\d+)/, name: "olsrd $1", years: OLSRD_YEARS },
    { pattern: ANY, name: "olsrd" },
  ],
}));

function rank(number: string): number {
  return number.split(".").reduce((sum, part) => sum * 1000 + Number(part), 0);
}

function yearIn(years: Record<string, number>, number: string): number | undefined {
  return Object.entries(years).find(([last]) => rank(number) <= rank(last))?.[1];
}

function yearByClues(version: string): number | undefined {
  for (const [pattern, year] of OPENWRT_CLUES) {
    const match = pattern.exec(version);
    if (match) return year ?? 2000 + Number(match[1]);
  }
  return undefined;
}

/** The common name and the year of a built-in firmware, as far as its type and version tell them. */
export function releaseOf({ type, version = "" }: Firmware): Pick<Firmware, "name" | "year"> {
  const rules = RULES.get(type) ?? [];
  for (const { pattern, name, years = {} } of rules) {
    const match = pattern.exec(version);
    if (!match) continue;
    const [, number = ""] = match;
    const digits = match.groups?.year;
    const year = digits ? 2000 + Number(digits) : yearIn(years, number);
    return compact({
      name: name.replace("$1", () => number),
      year: year ?? (rules === OPENWRT ? yearByClues(version) : undefined),
    });
  }
  return {};
}
