/** Runs the pool for `crawl` and `parse`, with progress, and ends the process cleanly when it is interrupted. */
import process from "node:process";
import { runPool } from "../core/crawl/pool.ts";
import { readNode, type ReadOptions } from "../core/crawl/read_node.ts";
import type { Target } from "../core/crawl/visit.ts";
import { SpiderError } from "../core/model/errors.ts";
import { answered, type NodeRecord } from "../core/model/types.ts";
import type { Recording } from "../core/recording/format.ts";
import { trimMemory } from "../core/system/memory.ts";
import { warn } from "./output.ts";
import { startProgress } from "./progress.ts";
import { DEFAULTS } from "./visiting.ts";

/** The user, or the system, has asked the command to stop. */
export class Interrupted extends SpiderError {}

const SIGNALS = process.platform === "win32" ? ["SIGINT"] as const : ["SIGINT", "SIGTERM"] as const;

export interface VisitAllOptions extends ReadOptions {
  processes: number;
  /** When replaying, a target without a port gets the one that it was recorded on. */
  recordings?: Recording[];
  onRecord: (address: string, record: NodeRecord) => void;
}

/** Visits every target. Rejects with `Interrupted` on a signal, or with a `SpiderError` when the fault is ours. */
export async function visitAll(targets: Target[], options: VisitAllOptions): Promise<void> {
  const { processes, recordings, onRecord } = options;
  if (processes > DEFAULTS.processes) {
    warn(
      `${processes} nodes at once is a load on the mesh: go above ${DEFAULTS.processes} only if its operators agree`,
    );
  }
  const recordedPorts = new Map(recordings?.map(({ address, port }) => [address, port]));
  const counts = { total: targets.length, done: 0, failed: 0 };
  const stopProgress = startProgress(counts);
  let running = true;
  let shrunk = false;
  let interrupt = (): void => {};
  const interrupted = new Promise<never>((_, reject) =>
    interrupt = () => reject(new Interrupted("interrupted"))
  );
  for (const signal of SIGNALS) process.on(signal, interrupt);
  const pool = runPool(targets, {
    size: processes,
    async work({ address, port = recordedPorts.get(address) }) {
      if (!running) return;
      const record = await readNode({ address, port }, options);
      if (!running) return;
      onRecord(address, record);
      trimMemory();
      counts.done++;
      if (record.status === "error") counts.failed++;
    },
    onShrink() {
      if (!shrunk) {
        warn(
          "this machine is out of file descriptors, so fewer nodes are visited at once; raise `ulimit -n`",
        );
      }
      shrunk = true;
    },
  });
  try {
    await Promise.race([pool, interrupted]);
  } finally {
    running = false;
    stopProgress();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

/** Throws a `SpiderError` when there are records and none of their nodes sent a reply. */
export function assertAnswered(records: NodeRecord[]): void {
  if (records.length === 0 || records.some(answered)) return;
  const cause = records.find((record) => record.status === "error")?.error.message;
  throw new SpiderError(`no node answered (the first: ${cause})`);
}
