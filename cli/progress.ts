/** What the user sees of visits under way: a progress bar, the effect of Ctrl-C, and a closing summary. */
import process from "node:process";
import type { Target } from "../core/crawl/visit.ts";
import {
  type Progress,
  type Result,
  visitTargets,
  type VisitTargetsOptions,
} from "../core/crawl/visit_targets.ts";
import { SpiderError } from "../core/model/errors.ts";
import type { NodeRecord } from "../core/model/types.ts";
import { tally } from "../core/model/values.ts";
import { plural } from "../core/text/format.ts";
import { showStatus, warn } from "./output.ts";
import { DEFAULTS } from "./visiting.ts";

const BAR_WIDTH = 24;
const REDRAW_MS = 200;
/** Those that ask a command to stop. */
export const SIGNALS = process.platform === "win32" ? ["SIGINT"] as const : ["SIGINT", "SIGTERM"] as const;

/** The user, or the system, has asked the command to stop. */
export class Interrupted extends SpiderError {}

/** `45 s`, `3 min 05 s`, `2 h 10 min`. */
export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  const two = (number: number): string => String(Math.floor(number)).padStart(2, "0");
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${two(whole % 60)} s`;
  return `${Math.floor(whole / 3600)} h ${two(whole % 3600 / 60)} min`;
}

/** The time left; or, once every node has had its turn, those that hold up the end. */
function outlook({ total, done, waiting }: Progress, seconds: number): string {
  const [first] = waiting;
  if (first !== undefined && done + waiting.size >= total) {
    return `, waiting for ${first}${waiting.size > 1 ? ` and ${waiting.size - 1} more` : ""}`;
  }
  return done > 0 ? `, ${formatDuration(seconds / done * (total - done))} left` : "";
}

/** The bar, no wider than `columns`: a line that wraps could not be replaced. */
export function progressLine(progress: Progress, view: { seconds: number; columns: number }): string {
  const { total, done, failed } = progress;
  const text = `${done}/${total} done, ${failed} failed${outlook(progress, view.seconds)}`;
  const width = Math.min(BAR_WIDTH, view.columns - text.length - 4);
  if (width < 4) return text.slice(0, view.columns - 1);
  return `[${"#".repeat(Math.floor(width * done / (total || 1))).padEnd(width, "-")}] ${text}`;
}

/** Keeps a bar on the terminal until the returned function is called. In a pipe it shows nothing, and returns none. */
export function startBar(latest: () => Progress): (() => void) | undefined {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return undefined;
  const start = performance.now();
  const draw = (): void => {
    const seconds = (performance.now() - start) / 1000;
    showStatus(progressLine(latest(), { seconds, columns: process.stderr.columns || 80 }));
  };
  draw();
  const timer = setInterval(draw, REDRAW_MS);
  return () => {
    clearInterval(timer);
    showStatus("");
  };
}

/**
 * Hands `work` the options that show its visits. From the first visit on, a signal aborts it with `Interrupted`;
 * before that there is nothing to save, and a signal ends the process as usual.
 */
export async function withProgress<T>(
  { processes }: { processes: number },
  work: (watch: Pick<VisitTargetsOptions, "signal" | "onProgress" | "onWarning">) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new Interrupted("interrupted"));
  let latest: Progress;
  let stopBar: (() => void) | undefined;

  function onProgress(progress: Progress): void {
    latest = progress;
    if (stopBar) return;
    if (processes > DEFAULTS.processes) {
      warn(
        `${processes} nodes at once is a load on the mesh: go above ${DEFAULTS.processes} only if its operators agree`,
      );
    }
    for (const signal of SIGNALS) process.on(signal, interrupt);
    stopBar = startBar(() => latest) ?? (() => {});
  }

  try {
    return await work({ signal: controller.signal, onProgress, onWarning: warn });
  } finally {
    stopBar?.();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

/** `visitTargets`, as `withProgress` shows it. */
export function visitWithProgress(targets: Target[], options: VisitTargetsOptions): Promise<Result[]> {
  return withProgress(options, (watch) => visitTargets(targets, { ...options, ...watch }));
}

/** How many nodes were read, by firmware, and how many failed, by kind. */
export function summaryLines(records: Iterable<NodeRecord>): string[] {
  const read: string[] = [];
  const failed: string[] = [];
  for (const record of records) {
    if (record.status === "ok") read.push(record.firmware.type);
    else failed.push(record.error.kind);
  }
  const line = (title: string, keys: string[]): string[] =>
    keys.length === 0
      ? []
      : [`  ${title} ${tally(keys).map(([key, count]) => `${key} ${count}`).join(", ")}`];
  return [
    `${plural(read.length + failed.length, "node")}: ${read.length} read, ${failed.length} failed`,
    ...line("read:  ", read),
    ...line("failed:", failed),
  ];
}
