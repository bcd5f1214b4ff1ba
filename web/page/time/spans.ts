/** Stretches of time, and the readings within one. */
import type { Chronicle, Span, Trace } from "../../data/types.ts";
import type { Table } from "./plot.ts";

/** Returns what lies within `span` of each of some spans. */
export function within<Own extends Span>(spans: Own[], span: Span): Own[] {
  return spans.map((own) => ({ ...own, from: Math.max(own.from, span.from), to: Math.min(own.to, span.to) }))
    .filter(({ from, to }) => from <= to);
}

/** Returns a trace's times and values. It breaks where readings are missing, and where one of its routers was gone. */
export function tableOf(
  { gaps, values, router, peer }: Trace,
  { chronicle, span }: { chronicle: Pick<Chronicle, "from" | "step" | "absences">; span: Span },
): Table {
  const { step } = chronicle;
  const absences = chronicle.absences.filter((absence) =>
    absence.router === router || absence.router === peer
  );
  const [times, shown]: Table = [[], []];
  let start = chronicle.from;
  gaps.forEach((gap, place) => {
    start += gap * step;
    // A value stands at the start of its step, unless the router returned only within that.
    const time = absences.reduce(
      (at, { from, to }) => from <= at && at < to ? to : at,
      Math.max(start, span.from),
    );
    if (time >= start + step || time > span.to) return;
    // Old readings are thinned, so a gap is measured against those before it.
    const usual = Math.max(...gaps.slice(Math.max(place - 3, 1), place), gaps[place + 1] ?? 0, 1);
    const last = times.at(-1) ?? Infinity;
    if (last < time && (gap > usual * 2.5 || absences.some(({ from }) => last < from && from <= time))) {
      times.push(last + 1), shown.push(null);
    }
    times.push(time), shown.push(values[place]!);
  });
  return [times, shown];
}
