/** The progress bar of a crawl, and its closing summary. */
import process from "node:process";
import type { NodeRecord } from "../core/model/types.ts";
import { tally } from "../core/model/values.ts";
import { plural } from "../core/text/format.ts";
import { showStatus } from "./output.ts";

const BAR_WIDTH = 24;
const REDRAW_MS = 200;

export interface Counts {
  total: number;
  done: number;
  failed: number;
}

/** `45 s`, `3 min 05 s`, `2 h 10 min`. */
export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  const two = (number: number): string => String(Math.floor(number)).padStart(2, "0");
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${two(whole % 60)} s`;
  return `${Math.floor(whole / 3600)} h ${two(whole % 3600 / 60)} min`;
}

/** The bar, no wider than `columns`: a line that wraps could not be replaced. */
export function progressLine(
  { total, done, failed }: Counts,
  view: { seconds: number; columns: number },
): string {
  const left = done > 0 ? `, ${formatDuration(view.seconds / done * (total - done))} left` : "";
  const text = `${done}/${total} done, ${failed} failed${left}`;
  const width = Math.min(BAR_WIDTH, view.columns - text.length - 4);
  if (width < 4) return text.slice(0, view.columns - 1);
  return `[${"#".repeat(Math.floor(width * done / (total || 1))).padEnd(width, "-")}] ${text}`;
}

/** Keeps a bar of `counts` on the terminal until the returned function is called. Shows nothing in a pipe. */
export function startProgress(counts: Counts): () => void {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return () => {};
  const start = performance.now();
  const draw = (): void => {
    const seconds = (performance.now() - start) / 1000;
    showStatus(progressLine(counts, { seconds, columns: process.stderr.columns || 80 }));
  };
  draw();
  const timer = setInterval(draw, REDRAW_MS);
  return () => {
    clearInterval(timer);
    showStatus("");
  };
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
