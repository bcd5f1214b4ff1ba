/**
 * To find links that fade, `check` reads two months of every link, a day to a point. On a large mesh that one query
 * takes seconds and a hundred megabytes, which `watch` cannot spare each round. So the server reads the days one by
 * one, with pauses, and keeps them as bare numbers.
 */
import { DAY } from "../../core/model/types.ts";
import type { Past, Point, Series, SeriesQuery, Subject } from "../../monitor/past.ts";
import { breathe } from "../breathe.ts";

/** Today included. */
const DAYS = 61;
/** How long today's points are kept. Those of earlier days are read again only on the next day. */
const HOUR = 3_600_000;

interface Table {
  /** The start of its first day. */
  from: number;
  /** The time of the state of which it last read today. */
  time: number;
  /** For each day the low, mean and high, or NaN. */
  rows: Map<string, { subject: Subject; values: Float32Array }>;
}

async function readDay({ from, rows }: Table, { past, day }: { past: Past; day: number }): Promise<void> {
  const start = from + day * DAY;
  for (
    const { points, ...subject } of past.series({
      from: start,
      to: start + DAY - 1000,
      step: DAY,
      of: ["link"],
    })
  ) {
    const key = Object.values(subject).join("\n");
    const row = rows.get(key) ?? { subject, values: new Float32Array(DAYS * 3).fill(NaN) };
    for (const { low, mean, high } of points) row.values.set([low, mean, high], day * 3);
    rows.set(key, row);
  }
  await breathe();
}

/** The points are made when they are looked at, so that they are not all in memory at once. */
function seriesIn({ from, rows }: Table): Series[] {
  return Array.from(rows.values(), ({ subject, values }) => ({
    ...subject,
    get points() {
      const points: Point[] = [];
      for (let at = 0; at < values.length; at += 3) {
        const [low, mean, high] = [values[at]!, values[at + 1]!, values[at + 2]!];
        if (!Number.isNaN(mean)) points.push({ time: from + at / 3 * DAY, low, mean, high });
      }
      return points;
    },
  }));
}

function answers(table: Table, { from, to, step, of, router }: SeriesQuery): boolean {
  return Math.floor(from / DAY) * DAY === table.from && !to && step === DAY && String(of) === "link" &&
    !router;
}

export class LinkDays {
  #table?: Table;

  /** Returns the same past, which answers that query from memory. Calls must not overlap. */
  async keep(past: Past): Promise<Past> {
    const from = (Math.floor(past.time / DAY) - DAYS + 1) * DAY;
    const table = this.#table?.from === from ? this.#table : { from, time: -Infinity, rows: new Map() };
    if (past.time - table.time >= HOUR) {
      const first = table === this.#table ? DAYS - 1 : 0;
      this.#table = undefined;
      for (let day = first; day < DAYS; day++) await readDay(table, { past, day });
      this.#table = Object.assign(table, { time: past.time });
    }
    return { ...past, series: (query) => answers(table, query) ? seriesIn(table) : past.series(query) };
  }
}
