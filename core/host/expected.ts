/** A recording's `expected.json`: the record that its replay should give, as this release or an earlier one wrote it. */
import type { NodeRecord } from "../model/types.ts";
import { asArray, asObject, compact } from "../model/values.ts";
import { toJson } from "../text/format.ts";
import { UNREADABLE_POSITION } from "./normalise.ts";

export const EXPECTED = "expected.json";

/** Files without a `version` are of release 1.0, or written by hand. */
const VERSION = 3;

/** The facts that records of release 1.0 did not have. */
const LATER = {
  record: ["uptime", "load", "memory", "peers", "extra", "partial"],
  firmware: ["name", "year"],
  wlan: ["txPower", "width"],
};

function omit(value: unknown, fields: string[]): Record<string, unknown> | undefined {
  const entries = Object.entries(asObject(value)).filter(([field]) => !fields.includes(field));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The record as release 1.0 gave it, whose messages did not name the line of a throw either. */
function withoutLaterFacts(record: unknown): unknown {
  const { firmware, interfaces, error, warnings } = asObject(record);
  const withoutPlace = (message: unknown): string =>
    String(message).replace(/ \(at [^()]+\.m?[jt]s(:\d+)?\)$/, "");
  return compact({
    ...omit(record, LATER.record),
    error: error && { ...asObject(error), message: withoutPlace(asObject(error).message) },
    warnings: warnings && asArray(warnings).map(withoutPlace),
    firmware: omit(firmware, LATER.firmware),
    interfaces: interfaces &&
      asArray(interfaces).map(asObject).map((iface) =>
        compact({ ...iface, wlan: omit(iface.wlan, LATER.wlan) })
      ),
  });
}

function hasLaterFacts(record: unknown): boolean {
  const has = (value: unknown, fields: string[]): boolean => fields.some((field) => field in asObject(value));
  const { firmware, interfaces } = asObject(record);
  return has(record, LATER.record) || has(firmware, LATER.firmware) ||
    asArray(interfaces).some((iface) => has(asObject(iface).wlan, LATER.wlan));
}

/** Warnings that a file before version 3 has and a replay no longer gives, or the other way round. */
const CHANGED_WARNINGS = [
  /^\/cgi-bin\/luci\/olsr answered with status /,
  /^ubus luci-rpc getWirelessDevices: /,
  new RegExp(`^${UNREADABLE_POSITION}`),
];

/** A record, or the `file` itself, without what has been read since version 2 and is not in that file. */
function asOfVersion2(record: unknown, file: Record<string, unknown>): unknown {
  const { status, firmware, warnings } = asObject(record);
  const { type, name, version } = asObject(file.firmware);
  // A position that was typed in an unusual form used to be left out.
  const later = ["gateway", "followPeers", "location", "noLocation"];
  // What LuCI shows without a login, which also names a router that olsrd's ports then describe.
  if (status === "error" || type === "LuCI" || type === "OLSR") later.push("hostname", "firmware");
  const ofRelease = type !== "LuCI" ? [] : [
    ...version === undefined ? ["version"] : [],
    ...name === "OpenWrt" ? ["name", "year"] : [],
  ];
  const kept = asArray(warnings).filter((line) => !CHANGED_WARNINGS.some((each) => each.test(String(line))));
  return omit(
    compact({
      ...asObject(record),
      firmware: omit(firmware, ofRelease),
      warnings: kept.length > 0 ? kept : undefined,
    }),
    [
      ...later.filter((field) => !(field in file)),
      ...kept.length < asArray(warnings).length ? ["partial"] : [],
    ],
  );
}

export interface Expectation {
  record: unknown;
  /** Whether `--update` of this release wrote the file. */
  isCurrent: boolean;
  /** The part of a record of which the file can know. */
  scope: (actual: NodeRecord) => unknown;
}

/** What the content of an `expected.json` asks for. One with no version and no later fact cannot lack such a fact. */
export function expectationOf(content: unknown): Expectation {
  const { version, ...record } = asObject(content);
  const knowsLaterFacts = version !== undefined || hasLaterFacts(record);
  const isCurrent = version === VERSION;
  return {
    record: content !== asObject(content) ? content : isCurrent ? record : asOfVersion2(record, record),
    isCurrent,
    scope(actual) {
      const known = isCurrent ? actual : asOfVersion2(actual, record);
      return knowsLaterFacts ? known : withoutLaterFacts(known);
    },
  };
}

/** The text of the `expected.json` that asks for exactly this record. */
export function expectedText({ time: _, ...record }: NodeRecord): string {
  return `${toJson({ version: VERSION, ...record }, 2)}\n`;
}
