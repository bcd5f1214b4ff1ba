/** From a target to its record. */
import { normaliseFacts } from "../host/normalise.ts";
import { causeOf, type ConnectFailure, NodeError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { isPartial, type NodeRecord, type OkRecord, timestamp } from "../model/types.ts";
import { compact } from "../model/values.ts";
import type { Exchange } from "../net/session.ts";
import type { Plugin } from "../plugin.ts";
import { shorten } from "../text/format.ts";
import { type Target, Visit, type VisitOptions } from "./visit.ts";

export interface ReadOptions extends VisitOptions {
  /** Further pages to ask for, so that they are in the recording. */
  fetch?: string[];
  /** Told which plugin has claimed the node. */
  onClaim?: (plugin: Plugin) => void;
}

/** What came of one visit, with what decides whether another is worth making. */
export interface Attempt {
  record: NodeRecord;
  /** Set when the visit failed because a connection did not open. */
  connecting?: ConnectFailure;
  webPortIsClosed: boolean;
  /** Seconds of the node's time that are used up. */
  spent: number;
  /** Its requests, if the options ask for a recording. */
  exchanges: Exchange[];
}

type Reading = Omit<OkRecord, "status" | "time">;

/** Whether the router was read, and no page of it failed. */
export function isWhole(record: NodeRecord): boolean {
  return record.status === "ok" && !isPartial(record);
}

async function readRouter(visit: Visit, plugin: Plugin): Promise<Reading> {
  const facts = await visit.read(plugin);
  try {
    const read = normaliseFacts(facts, visit.warnings);
    const sawPosition = (facts.location?.latitude ?? null) !== null;
    const router = compact({
      ...read,
      // olsrd's own ports know no name, but the login page before them may.
      hostname: read.hostname ?? visit.shown.hostname,
      noLocation: visit.isPartial && sawPosition && !read.location || undefined,
    });
    // A record says so only where its warnings would mislead.
    return visit.isPartial === (router.warnings !== undefined)
      ? router
      : { ...router, partial: visit.isPartial };
  } catch (error) {
    throw new NodeError("plugin", `plugin ${plugin.name} returned a bad result: ${causeOf(error)}`);
  }
}

/** As `readNode`, but leaves it to the caller to record the visit. */
export async function attemptNode(target: Target, options: ReadOptions): Promise<Attempt> {
  let made: Visit | undefined;
  const work = async (visit: Visit): Promise<Reading> => {
    made = visit;
    try {
      const plugin = await visit.claimant();
      options.onClaim?.(plugin);
      return await readRouter(visit, plugin);
    } catch (error) {
      // A router that has sent one page and then fails, or points to a closed port, was reached all the same.
      const wasReached = error instanceof NodeError && error.kind === "unreachable" &&
        visit.session.hasAnswered();
      throw wasReached
        ? new NodeError("http", `it answered at first, then: ${error.message}`, error.connecting)
        : error;
    } finally {
      for (const path of options.fetch ?? []) await visit.session.fetch(path).catch(() => {});
    }
  };
  let record: NodeRecord;
  let connecting: ConnectFailure | undefined;
  let exchanges: Exchange[] = [];
  try {
    const keep: VisitOptions["record"] = (_, all) => void (exchanges = all);
    const router = await Visit.run(target, { ...options, record: options.record && keep, work });
    record = { status: "ok", time: timestamp(new Date()), ...router };
  } catch (error) {
    if (!(error instanceof NodeError)) throw error;
    const message = shorten(error.message, LIMITS.text);
    record = {
      status: "error",
      time: timestamp(new Date()),
      error: { kind: error.kind, message },
      ...made?.shown,
    };
    connecting = error.connecting;
  }
  return {
    // A string cut from a page keeps the whole page in memory; a copy does not.
    record: JSON.parse(JSON.stringify(record)),
    connecting,
    webPortIsClosed: made?.webPortIsClosed ?? false,
    spent: made?.spent ?? 0,
    exchanges,
  };
}

/** Visits a router once. Its failure is a record too: this rejects only when the fault lies with this machine. */
export async function readNode(target: Target, options: ReadOptions): Promise<NodeRecord> {
  const { record, exchanges } = await attemptNode(target, options);
  options.record?.(target, exchanges, { read: isWhole(record) });
  return record;
}
