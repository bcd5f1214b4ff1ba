import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { DAY } from "../../../core/model/types.ts";
import type { MeshEvent, Past } from "../../../monitor/past.ts";
import { examine } from "../../../views/check/mod.ts";
import { A, B, C, chain, daysAgo, dumpOf, link, NOW } from "../../helpers/dumps.ts";
import { headlines } from "./run.ts";

function found(rule: string, past: Partial<Past>, links = chain([A, B, C])) {
  const empty = { time: NOW.getTime(), events: () => [], availability: () => 1, series: () => [] };
  const mesh = { ...meshOf(dumpOf({}, { links })), past: { ...empty, ...past } };
  return examine(mesh, { now: NOW, only: [rule] }).findings;
}

/** The findings for a link with these costs, one a night. With `byQuality`, its series are lq and nlq. */
function fading(costs: number[], { byQuality = false, current = costs.at(-1) as number | null } = {}) {
  const points = costs.map((cost, night) => {
    const mean = byQuality ? cost ** -0.5 : cost;
    return { time: NOW.getTime() - (costs.length - 1 - night) * DAY, low: mean, mean, high: mean };
  });
  const series = (byQuality ? ["lq", "nlq"] : ["cost"])
    .map((reading) => ({ of: "link", router: A, peer: B, reading, points }));
  return headlines(found("fading-link", { series: () => series }, link([A, B], { cost: current })));
}

const steady = (cost: number, nights: number) => Array(nights).fill(cost);
const FADE = Array.from({ length: 10 }, (_, night) => 1.2 + 4.8 * night / 9);

Deno.test("a link that fades from ETX 1.2 to 6 in ten nights is found, with or without earlier nights", () => {
  const message = `warning: ${A} - ${B}: ETX rose from 1.2 to 6 since 2026-12-11`;
  assert.deepEqual(fading([...steady(1.2, 20), ...FADE]), [message]);
  assert.deepEqual(fading([...steady(1.2, 20), ...FADE], { byQuality: true }), [message]);
  assert.equal(fading(FADE).length, 1);
});

Deno.test("a link that faded weeks ago and stayed bad is found, as is one that faded away", () => {
  assert.equal(fading([...steady(1.2, 5), ...FADE, ...steady(6, 30)]).length, 1);
  assert.equal(fading([...steady(6, 20), ...steady(1.2, 15), ...FADE]).length, 1);
  assert.match(fading([...steady(1.2, 20), ...FADE], { current: null })[0], /to infinite/);
});

Deno.test("a link that recovered, had two bad nights or was always bad does not fade", () => {
  assert.deepEqual(fading([...steady(1.2, 20), ...FADE, 1.3]), []);
  assert.deepEqual(fading([...steady(1.2, 20), ...FADE], { current: 1.3 }), []);
  assert.deepEqual(fading([...steady(1.2, 20), 9, 9]), []);
  assert.deepEqual(fading(steady(6, 30)), []);
  assert.deepEqual(fading([...steady(0.1, 20), ...steady(1, 10)]), []);
});

Deno.test("daily jitter is no fading, however wide", () => {
  let state = 1;
  const random = () => (state = state * 16807 % 2147483647) / 2147483647;
  for (let round = 0; round < 600; round++) {
    const width = [0.3, 1.5, 3][round % 3];
    assert.deepEqual(fading(Array.from({ length: 30 }, () => 1.2 + width * random())), []);
  }
});

/** The findings for B's absences, each from so many days ago and for so many days. C hangs on B. */
function flapping(starts: number[], lasting: number) {
  const events = starts.flatMap((start): MeshEvent[] => [
    { time: daysAgo(start), event: "went", node: B },
    { time: daysAgo(start), event: "went", node: C, behind: B },
    ...[B, C].map((node) => ({ time: daysAgo(start - lasting), event: "returned" as const, node })),
  ]);
  return headlines(found("flapping-router", { events: () => events }));
}

Deno.test("a router that misses three of a fortnight's nights flaps, and those behind it do not", () => {
  assert.deepEqual(flapping([12, 8, 2], 1), [
    `warning: ${B} left 3 times in 14 days, and took 1 router along`,
  ]);
  assert.equal(flapping([28, 20, 12, 4], 1).length, 1);
});

Deno.test("one absence or two are no flapping, and neither is what has stopped", () => {
  assert.deepEqual([flapping([5], 3), flapping([6, 2], 1), flapping([25, 23, 21], 1)], [[], [], []]);
});

Deno.test("absences of minutes are flapping only when they are frequent", () => {
  const minutes = 10 / 1440;
  assert.match(flapping([0.5, 0.3, 0.1], minutes)[0], /left 3 times in 1 day/);
  assert.match(flapping([6, 5, 4, 3, 2], minutes)[0], /left 5 times in 7 days/);
  assert.deepEqual(flapping([28, 21, 13, 7, 1], minutes), []);
});

Deno.test("a history that ends in a blackout says so", () => {
  assert.deepEqual(headlines(found("blackout", { blackoutSince: NOW.getTime() })), [
    "warning: since 2026-12-20 06:00 UTC, crawls see less than half of the routers",
  ]);
  assert.deepEqual(found("blackout", {}), []);
});
