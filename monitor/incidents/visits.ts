/** Who rebooted, and which facts changed. */
import { familyOf } from "../../core/graph/tables.ts";
import { carryOver } from "../../core/merge/carry.ts";
import { changesOf } from "../../core/mesh/changes.ts";
import { publicOnly } from "../../core/model/public_only.ts";
import type { OkRecord } from "../../core/model/types.ts";
import type { Draft } from "./draft.ts";
import type { Known, Visit } from "./state.ts";

/** In seconds. A visit has the time of its end, and may have read the uptime minutes before. */
export const BOOT_SLACK = 300;

/** The share by which a router's clock may run slow. */
const DRIFT = 0.02;

/** A page may give the uptime in whole days, hours or minutes. */
const UNITS = [86_400, 3600, 60];

type Uptime = NonNullable<Known["uptime"]>;

/** Returns whether the time of boot has moved by more than clocks and rounded uptimes explain. */
export function hasRebooted(earlier: Uptime, later: Uptime): boolean {
  if (later.seconds < earlier.seconds) return true;
  const elapsed = (later.time - earlier.time) / 1000;
  const rounding = UNITS.find((unit) => later.seconds >= unit && later.seconds % unit === 0) ?? 0;
  const moved = earlier.seconds + elapsed - later.seconds;
  return later.seconds < elapsed + BOOT_SLACK && moved > BOOT_SLACK + rounding + DRIFT * elapsed;
}

function tellChanges(draft: Draft, { last, facts }: Known, visit: Visit): void {
  const view = (record: OkRecord): OkRecord =>
    last.byFfSpider === visit.byFfSpider ? record : publicOnly(record) as OkRecord;
  const move = last.address === visit.address ? [] : [last.address, visit.address];
  for (const { old, new: to, ...change } of changesOf(view(facts), view(visit.facts))) {
    // The event `moved` tells that.
    if (change.field === "address" && move.includes(String(old ?? to).split("/", 1)[0]!)) continue;
    draft.tell({ event: "changed", node: visit.address, ...change, from: old, to });
  }
}

/** Compares each visit with what was known of its router, under any of its addresses in that family. */
export function followVisits(draft: Draft): void {
  const { visits } = draft.crawl;
  if (visits.length === 0) return;
  const all = draft.state.known = new Map(draft.before.known);
  for (const visit of visits) {
    const { address, time } = visit;
    const [known] = draft.addressesOf(address, familyOf(address)).flatMap((each) => all.get(each) ?? [])
      .sort((a, b) => b.last.time - a.last.time);
    // Crawls can overlap, so that the later has visited a router first.
    if (known && known.last.time > time) continue;
    const uptime = visit.uptime === undefined ? undefined : { seconds: visit.uptime, time };
    if (uptime && known?.uptime && hasRebooted(known.uptime, uptime)) {
      draft.tell({ event: "rebooted", node: address });
    }
    const differs = known && known.last.facts !== visit.facts;
    if (differs) tellChanges(draft, known, visit);
    const facts = differs ? carryOver(known.facts, visit.facts) : known?.facts ?? visit.facts;
    all.set(address, { last: visit, facts, uptime: uptime ?? known?.uptime });
  }
}
