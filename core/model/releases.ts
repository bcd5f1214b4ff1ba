/** What people call a firmware, and its year. `type` is ff-spider's word, by which OpenWrt 21.02 is "Backfire". */
import type { Firmware } from "./types.ts";
import { compact } from "./values.ts";

interface Rule {
  /** Tried on the version. */
  pattern: RegExp;
  /** `$1` is the pattern's first group. */
  name: string;
  /** By the first group. Without this, a group named `year` has the year's last two digits. */
  years?: Record<string, number>;
}

const ANY = /^/;

// The years of the tags in each project's repository.
const FALTER_YEARS = { "1.1": 2021, "1.2": 2021, "1.3": 2026, "1.4": 2024 };
const OPENNET_YEARS = {
  "0.5.5": 2020,
  "0.5.6": 2021,
  "0.5.7": 2023,
  "0.5.8": 2023,
  "0.5.9": 2024,
  "0.6.0": 2024,
};
const OLSRD_YEARS = {
  "0.4.10": 2006,
  "0.5.0": 2007,
  "0.5.1": 2007,
  "0.5.2": 2007,
  "0.5.3": 2007,
  "0.5.4": 2007,
  "0.5.5": 2008,
  "0.5.6": 2008,
  "0.6.0": 2010,
  "0.6.1": 2010,
  "0.6.2": 2011,
  "0.6.3": 2012,
  "0.6.4": 2012,
  "0.6.5": 2013,
  "0.6.6": 2013,
  "0.6.7": 2014,
  "0.6.8": 2014,
  "0.9.0": 2015,
  "0.9.5": 2016,
  "0.9.6": 2017,
  "0.9.7": 2019,
  "0.9.8": 2019,
};

/** OpenWrt numbers a release by the year and month in which it was branched off. */
const OPENWRT: Rule[] = [
  { pattern: /\bFalter v?(\d+\.\d+)/, name: "Falter $1", years: FALTER_YEARS },
  { pattern: /^LEDE\b[^/\d]*((?<year>\d\d)\.\d\d)\b/, name: "LEDE $1" },
  {
    pattern:
      /^(?:OpenWrt|Kamikaze|Backfire|Attitude Adjustment|Barrier Breaker|Chaos Calmer)\b[^/\d]*((?<year>\d\d?)\.\d\d)\b/i,
    name: "OpenWrt $1",
  },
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
    { pattern: /^(0\.\d+)ipkg/, name: "Opennet $1" },
    { pattern: /^(?:v|Fonera-)?(1\.\d)\b/, name: "Freifunk Firmware $1" },
    // Weimar's page has the version of the OpenWrt below it.
    { pattern: /^((?<year>1\d)\.\d\d)\b/, name: "OpenWrt $1" },
    { pattern: ANY, name: "Freifunk Firmware" },
  ],
  // The version is that of the add-on.
  Router_OS: [{ pattern: ANY, name: "AirOS" }],
  EdgeOS: [{ pattern: /^v?(\d+\.\d+)/, name: "EdgeOS $1" }, { pattern: ANY, name: "EdgeOS" }],
  Opennet: [{ pattern: /^(\d+\.\d+\.\d+)/, name: "Opennet $1", years: OPENNET_YEARS }, {
    pattern: ANY,
    name: "Opennet",
  }],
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

/** The common name and the year of a built-in firmware, as far as its type and version tell them. */
export function releaseOf({ type, version = "" }: Firmware): Pick<Firmware, "name" | "year"> {
  for (const { pattern, name, years } of RULES.get(type) ?? []) {
    const match = pattern.exec(version);
    if (!match) continue;
    const [, number = ""] = match;
    const digits = match.groups?.year;
    return compact({
      name: name.replace("$1", () => number),
      year: digits ? 2000 + Number(digits) : years?.[number],
    });
  }
  return {};
}
