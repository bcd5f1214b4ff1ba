/** From a target to its record. */
import { normaliseFacts } from "../host/normalise.ts";
import { causeOf, NodeError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { type NodeRecord, type Router, timestamp } from "../model/types.ts";
import type { Plugin } from "../plugin.ts";
import { shorten } from "../text/format.ts";
import { type Target, Visit, type VisitOptions } from "./visit.ts";

export interface ReadOptions extends VisitOptions {
  /** Further pages to ask for, so that they are in the recording. */
  fetch?: string[];
  /** Told which plugin has claimed the node. */
  onClaim?: (plugin: Plugin) => void;
}

async function readRouter(visit: Visit, plugin: Plugin): Promise<Router> {
  const facts = await visit.ask(plugin, () => plugin.read(visit.node));
  try {
    return normaliseFacts(facts, visit.warnings);
  } catch (error) {
    throw new NodeError("plugin", `plugin ${plugin.name} returned a bad result: ${causeOf(error)}`);
  }
}

/** Visits a router. Its failure is a record too: this rejects only when the fault lies with this machine. */
export async function readNode(target: Target, options: ReadOptions): Promise<NodeRecord> {
  const work = async (visit: Visit): Promise<Router> => {
    try {
      const plugin = await visit.claimant();
      options.onClaim?.(plugin);
      return await readRouter(visit, plugin);
    } catch (error) {
      // A router that has sent one page and then fails, or points to a closed port, was reached all the same.
      const wasReached = error instanceof NodeError && error.kind === "unreachable" &&
        visit.session.hasAnswered;
      throw wasReached ? new NodeError("http", `it answered at first, then: ${error.message}`) : error;
    } finally {
      for (const path of options.fetch ?? []) await visit.node.get(path).catch(() => {});
    }
  };
  let record: NodeRecord;
  try {
    const router = await Visit.run(target, { ...options, work });
    record = { status: "ok", time: timestamp(new Date()), ...router };
  } catch (error) {
    if (!(error instanceof NodeError)) throw error;
    const message = shorten(error.message, LIMITS.text);
    record = { status: "error", time: timestamp(new Date()), error: { kind: error.kind, message } };
  }
  // A string cut from a page keeps the whole page in memory; a copy does not.
  return JSON.parse(JSON.stringify(record));
}
