/** What a stored record must look like. Fields that a later release adds pass through unchanged. */
import * as v from "valibot";
import { SpiderError, withContext } from "../model/errors.ts";
import {
  type Dump,
  ERROR_RANKS,
  type ErrorKind,
  LINK_TYPES,
  type NodeRecord,
  timestamp,
  type Topology,
  WLAN_MODES,
} from "../model/types.ts";
import { compact } from "../model/values.ts";
import { shorten, toJson } from "../text/format.ts";
import { validate } from "../text/validate.ts";
import { TopologySchema } from "../topology/schema.ts";

/** The version of dumps and journals. It rises only when older releases would misread them. */
export const FORMAT_VERSION = 1;

const Text = v.optional(v.string());
const Finite = v.pipe(v.number(), v.finite("a finite number"));
const Quantity = v.optional(Finite);
const Flag = v.optional(v.boolean());
const Mark = v.optional(v.literal(true));
const TIME = /^\d{4}-\d\d-\d\d[T ][\d:.]+(Z|[+-]\d\d:?\d\d)$/;
const Time = v.pipe(
  v.string(),
  v.check(
    (time) => TIME.test(time) && TIME.test(new Date(time).toJSON()),
    "a time like 2026-12-20T05:00:00Z",
  ),
);
const failure = { kind: v.picklist(Object.keys(ERROR_RANKS) as ErrorKind[]), message: v.string() };
const visited = { time: Time, lastError: v.optional(v.object({ ...failure, time: Time })) };

const InterfaceSchema = v.object({
  name: v.string(),
  index: Quantity,
  up: Flag,
  mac: Text,
  mtu: Quantity,
  linkType: Text,
  linkBroadcast: Text,
  qdisc: Text,
  qlen: Quantity,
  wireless: Flag,
  addresses: v.optional(
    v.array(v.object({ ip: v.string(), prefix: Quantity, broadcast: Text, scope: Text })),
  ),
  wlan: v.optional(v.object({
    ssid: Text,
    mode: v.optional(v.picklist(WLAN_MODES)),
    channel: Quantity,
    bssid: Text,
    signal: Quantity,
    noise: Quantity,
    txPower: Quantity,
    width: Quantity,
  })),
});

const PeerSchema = v.object({
  address: Text,
  hostname: Text,
  interface: Text,
  type: v.optional(v.picklist(LINK_TYPES)),
  lq: Quantity,
  nlq: Quantity,
  signal: Quantity,
  noise: Quantity,
  txRate: Quantity,
  rxRate: Quantity,
});

const Place = v.optional(v.object({ latitude: Finite, longitude: Finite }));

const FirmwareSchema = v.object({ type: v.string(), version: Text, name: Text, year: Quantity });

const RecordSchema = v.variant("status", [
  v.object({
    status: v.literal("ok"),
    ...visited,
    firmware: FirmwareSchema,
    hostname: Text,
    model: Text,
    location: Place,
    noLocation: Mark,
    gateway: Flag,
    followPeers: Mark,
    uptime: Quantity,
    load: Quantity,
    memory: v.optional(v.object({ total: Quantity, free: Quantity })),
    peers: v.optional(v.array(PeerSchema)),
    extra: v.optional(v.record(v.string(), v.union([v.string(), Finite, v.boolean()]))),
    partial: Flag,
    carried: v.optional(v.record(v.string(), Time)),
    interfaces: v.optional(v.array(InterfaceSchema)),
    warnings: v.optional(v.array(v.string())),
  }),
  v.object({
    status: v.literal("error"),
    ...visited,
    error: v.object(failure),
    firmware: v.optional(FirmwareSchema),
    hostname: Text,
  }),
]);

const Ids = v.optional(v.array(v.string()));

const NotesSchema = v.object({
  time: v.optional(Time),
  seen: v.optional(
    v.record(
      v.string(),
      v.object({
        first: Time,
        last: Time,
        island: Mark,
        replaces: Ids,
        aliasOf: Text,
        aliases: Ids,
        neighbours: Ids,
      }),
    ),
  ),
  names: v.optional(v.record(v.string(), v.object({ hostname: Text, location: Place, noLocation: Mark }))),
});

/** What a dump holds besides its topology and its nodes. */
export type Notes = Pick<Dump, "time" | "seen" | "names">;

const MOST_DEPTH = 32;

function isDeeper(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeper(inner, levels - 1));
}

/** Fields that the schema does not know are written again, which takes stack and space by their depth. */
function validateStored<S extends v.GenericSchema>(schema: S, value: unknown): v.InferOutput<S> {
  if (isDeeper(value, MOST_DEPTH)) throw new SpiderError(`it is nested more than ${MOST_DEPTH} deep`);
  return validate(schema, value);
}

/** Returns `value` as a record, with times in UTC and no list missing. Throws a `SpiderError` that names node and field. */
export function checkRecord(address: string, value: unknown): NodeRecord {
  withContext(`node ${shorten(address, 60)}`, () => validateStored(RecordSchema, value));
  const record = value as NodeRecord;
  for (const dated of [record, record.lastError]) {
    if (dated && !/T.*Z$/.test(dated.time)) dated.time = timestamp(new Date(dated.time));
  }
  if (record.status === "ok") {
    record.interfaces ??= [];
    for (const iface of record.interfaces) iface.addresses ??= [];
  }
  return record;
}

/** Returns `value` as a topology, or undefined for none. Throws a `SpiderError` that names the field. */
export function checkTopology(value: unknown): Topology | undefined {
  if (value === undefined || value === null) return undefined;
  const { aliases = {}, networks = [] } = withContext(
    "topology",
    () => validateStored(TopologySchema, value),
  );
  return { ...value as Topology, aliases, networks };
}

/** Returns the notes among a dump's fields, without those that it lacks. */
export function notesOf({ time, seen, names }: Notes): Notes {
  return compact({ time, seen, names });
}

/** As `notesOf`, for stored fields. Throws a `SpiderError` that names the field. */
export function checkNotes(value: Record<string, unknown>): Notes {
  const notes = notesOf(value);
  validateStored(NotesSchema, notes);
  return notes;
}

/** Throws a `SpiderError` unless this release reads that version of a format. */
export function checkVersion(version: unknown): void {
  if (version === FORMAT_VERSION) return;
  if (typeof version === "number" && version > FORMAT_VERSION) {
    throw new SpiderError(
      `it has format version ${version}, and this release reads up to version ${FORMAT_VERSION}; ` +
        "use a newer olsr-spider",
    );
  }
  throw new SpiderError(`version should be ${FORMAT_VERSION}, not ${shorten(toJson(version ?? null), 40)}`);
}
