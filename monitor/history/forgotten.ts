/** What is kept of a forgotten router: salted hashes, by which it is passed over in crawls from before it was forgotten. */
import { createHash, randomBytes } from "node:crypto";
import { macsOf } from "../../core/mesh/boxes.ts";
import type { NodeRecord, Peer } from "../../core/model/types.ts";
import { compact, once } from "../../core/model/values.ts";
import { JUNCTION } from "../incidents/state.ts";
import type { Database } from "./database.ts";

/** What tells of a router: an address that it went by, another of its own, its name, or a MAC. */
export type Trace = [kind: "address" | "ip" | "name" | "mac", text: string];

function hashOf(salt: string, [kind, text]: Trace): string {
  return createHash("sha256").update(`${salt} ${kind} ${text.toLowerCase()}`).digest("hex").slice(0, 32);
}

/** Notes that these are to be passed over in the crawls until a time. */
export function noteForgotten(db: Database, traces: Trace[], time: number): void {
  const salt = db.value<string>("SELECT salt FROM forgotten") ?? randomBytes(16).toString("hex");
  // Their order would tell which is which.
  for (const hash of traces.map((trace) => hashOf(salt, trace)).sort()) {
    db.run("INSERT INTO forgotten VALUES (?, ?, ?)", hash, salt, time);
  }
}

export interface Forgotten {
  /** Returns the junction that stands for a forgotten address, and any other address as it is. */
  mask(address: string): string;
  /** Returns another router's record without its mentions of the forgotten. */
  scrub(record: NodeRecord): NodeRecord;
  isPeer(peer: Pick<Peer, "address" | "hostname">): boolean;
  /** Returns whether a record shows the name and a MAC of the forgotten, on whichever address. */
  isOwn(record: NodeRecord): boolean;
}

const NOTHING: Forgotten = {
  mask: (address) => address,
  scrub: (record) => record,
  isPeer: () => false,
  isOwn: () => false,
};

/** Returns `forgottenAt` for many times, as an archive has them. Those before the same forgetting share one answer. */
export function forgottenOverTime(db: Database): (time: number) => Forgotten {
  const forgettings = db.column("SELECT DISTINCT time FROM forgotten ORDER BY time")
    .map((time) => ({ time, forgotten: once(() => forgottenAt(db, time)) }));
  return (time) => forgettings.find((each) => each.time >= time)?.forgotten() ?? NOTHING;
}

/** Returns what a crawl of some time has to pass over. */
export function forgottenAt(db: Database, time: number): Forgotten {
  const rows = db.all<{ hash: string; salt: string; time: number }>(
    "SELECT * FROM forgotten WHERE time >= ? ORDER BY time DESC",
    time,
  );
  if (!rows[0]) return NOTHING;
  const [{ salt }] = rows as [typeof rows[number]];
  const junctions = new Map(rows.map(({ hash, time }) => [hash, `${JUNCTION}${time}:${hash}`]));
  const hashes = new Map<string, string>();
  const junctionOf = (kind: Trace[0], text: unknown): string | undefined => {
    if (typeof text !== "string") return undefined;
    const key = `${kind} ${text}`;
    if (!hashes.has(key)) hashes.set(key, hashOf(salt, [kind, text]));
    return junctions.get(hashes.get(key)!);
  };
  const isAddress = (text: unknown): boolean => !!(junctionOf("address", text) ?? junctionOf("ip", text));
  const isPeer: Forgotten["isPeer"] = ({ address, hostname }) =>
    isAddress(address) ||
    (!!junctionOf("name", hostname) && !db.value("SELECT 1 FROM addresses WHERE address = ?", address));
  return {
    mask: (address) => junctionOf("address", address) ?? address,
    isPeer,
    isOwn: (record) =>
      record.status === "ok" && !!junctionOf("name", record.hostname) &&
      macsOf(record).some((mac) => junctionOf("mac", mac)),
    // What merely equals its name or MAC, such as an SSID or a shared cell, is the other router's own setting.
    scrub: (record) =>
      record.status !== "ok" ? record : compact({
        ...record,
        interfaces: record.interfaces.map((iface) =>
          iface.wlan?.mode === "Client" && junctionOf("mac", iface.wlan.bssid)
            ? { ...iface, wlan: compact({ ...iface.wlan, bssid: undefined }) }
            : iface
        ),
        peers: record.peers?.filter((peer) => !isPeer(peer)),
        extra: record.extra &&
          Object.fromEntries(Object.entries(record.extra).filter(([, value]) => !isAddress(value))),
      }),
  };
}
