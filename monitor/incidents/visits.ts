/** Who rebooted, and which facts changed. */
import { familyOf } from "../../core/graph/tables.ts";
import { carryOver } from "../../core/merge/carry.ts";
import { BOOT_SLACK, signsOfOtherBox } from "../../core/mesh/boxes.ts";
import { changesOf } from "../../core/mesh/changes.ts";
import { publicOnly } from "../../core/model/public_only.ts";
import type { OkRecord } from "../../core/model/types.ts";
import type { Draft } from "./draft.ts";
import type { Known, Visit } from "./state.ts";

/** The share by which a router's clock may run slow. */
const DRIFT = 0.02;

/** A page may give the uptime in whole days, hours or minutes. */
const UNITS = [86_400, 3600, 60];

type Uptime = NonNullable<Known["uptime"]>;

/** Returns whether the time of boot has moved by more than clocks and rounded uptimes explain, and no other box has answered. */
export function hasRebooted(earlier: Uptime, later: Uptime, signsOfOther = 0): boolean {
  if (signsOfOther > 1) return false;
  // With one sign of another box, such as a new name, the boot must also lie between the two visits.
  if (signsOfOther === 0 && later.seconds < earlier.seconds) return true;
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
    const differs = known && known.last.facts !== visit.facts;
    const signs = differs ? signsOfOtherBox(known.last.facts, visit.facts) : 0;
    if (uptime && known?.uptime && hasRebooted(known.uptime, uptime, signs)) {
      draft.tell({ event: "rebooted", node: address });
    }
    if (differs) tellChanges(draft, known, visit);
    const facts = differs ? carryOver(known.facts, visit.facts) : known?.facts ?? visit.facts;
    all.set(address, { last: visit, facts, uptime: uptime ?? known?.uptime });
  }
}
