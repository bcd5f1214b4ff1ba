import type { MeshLink } from "../../core/graph/links.ts";
import { formatCost } from "../../core/mesh/mesh.ts";
import { DAY } from "../../core/model/types.ts";
import type { LinkDay, MeshWithPast } from "../../monitor/past.ts";
import { dayOf } from "../words.ts";
import { aboutLink, describeLink } from "./links.ts";
import { needsTopology, type Rule } from "./rule.ts";

/** How far back the good days may lie. After that, the new cost is the link's normal one. */
const WINDOW = 60 * DAY;
/** So many days in a row must be bad, and at least so many before them good. */
const DAYS = 3;
/** The usual cost must have risen by this factor, and no recent one may lie below the second. */
const [RISE, STILL_BAD] = [2, 1.5];
/** The rise must also be this many times the link's mean change from one day to the next. */
const ABOVE_JITTER = 4;

interface Day {
  time: number;
  cost: number;
}

function median(days: Day[]): number {
  return days.map(({ cost }) => cost).sort((a, b) => a - b)[days.length >> 1] ?? NaN;
}

/**
 * A link's cost on each day, counted from 1 as a cable's 0.1 is no better. ETX is taken from the day's mean qualities
 * where there are any: a few bad minutes would swamp the mean of the cost itself.
 */
function daysOf({ metric }: MeshLink, days: LinkDay[] = []): Day[] {
  return days.flatMap(({ time, quality, cost }) => {
    const mean = metric === undefined && quality !== undefined ? 1 / Math.max(0.001, quality) : cost;
    return mean === undefined ? [] : { time, cost: Math.max(1, mean) };
  });
}

/** Returns the days of the links that can have faded. Most are good now, and their months need not be read. */
function suspectsOf({ links, past }: MeshWithPast): Map<MeshLink, LinkDay[]> {
  if (!past) return new Map();
  const costly = links.filter(({ cost }) => (cost ?? Infinity) >= STILL_BAD);
  const lately = past.linkDays(costly, (Math.floor(past.time / DAY) - DAYS + 1) * DAY);
  const bad = costly.filter((link) => {
    const recent = daysOf(link, lately.get(link));
    return recent.length < DAYS || median(recent) >= RISE;
  });
  return past.linkDays(bad, past.time - WINDOW);
}

/** The cost that the link had in its best week and the last day on which it was near that, if it has faded since. */
function fadeOf(days: Day[], current: number): { good: number; rise: number; since: number } | undefined {
  const [earlier, recent] = [days.slice(0, -DAYS), days.slice(-DAYS)];
  const week = Math.min(7, Math.max(DAYS, days.length >> 2));
  if (earlier.length < week) return undefined;
  const good = Math.min(...earlier.slice(week - 1).map((_, at) => median(earlier.slice(at, at + week))));
  const rise = median(recent) / good;
  if (rise < RISE || Math.min(current, ...recent.map(({ cost }) => cost)) < STILL_BAD * good) {
    return undefined;
  }
  const steps = days.slice(1).map(({ cost }, at) => Math.abs(Math.log(cost / days[at]!.cost)));
  const jitter = steps.reduce((sum, step) => sum + step) / steps.length;
  if (Math.log(rise) < ABOVE_JITTER * jitter) return undefined;
  return { good, rise, since: earlier.findLast(({ cost }) => cost <= 1.1 * good)!.time };
}

/** Finds links whose cost has doubled and stayed there, the steepest first. */
export const fadingLink: Rule = {
  name: "fading-link",
  summary: "a link whose cost has doubled and stayed so (history)",
  advice: "Look for an antenna that has turned, water in a cable, a growing tree or a new source of noise.",
  needsHistory: true,
  obstacle: needsTopology,
  find(mesh) {
    return [...suspectsOf(mesh)]
      .flatMap(([link, days]) => {
        const fade = fadeOf(daysOf(link, days), link.cost ?? Infinity);
        return fade ? { link, ...fade } : [];
      })
      .sort((a, b) => b.rise - a.rise)
      .map(({ link, good, rise, since }) => {
        const [from, to] = [good, link.cost === undefined ? good * rise : link.cost]
          .map((cost) => formatCost(cost && Number(cost.toFixed(1))));
        return {
          severity: "warning",
          message: `${describeLink(mesh, link)}: ${link.metric === undefined ? "ETX" : "cost"} ` +
            `rose from ${from} to ${to} since ${dayOf(since)}`,
          ...aboutLink(link),
        };
      });
  },
};
