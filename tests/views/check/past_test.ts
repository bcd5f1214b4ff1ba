import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { DAY } from "../../../core/model/types.ts";
import type { Past } from "../../../monitor/past.ts";
import { examine } from "../../../views/check/mod.ts";
import { A, B, C, chain, daysAgo, dumpOf, link, NOW } from "../../helpers/dumps.ts";
import { headlines } from "./run.ts";

function found(rule: string, past: Partial<Past>, links = chain([A, B, C])) {
  const empty = { time: NOW.getTime(), open: [], incidents: () => [] };
  const mesh = { ...meshOf(dumpOf({}, { links })), past: { ...empty, ...past } };
  return examine(mesh, { now: NOW, only: [rule] }).findings;
}

/** The findings for a link with these costs, one a night. With `byQuality`, it has qualities instead. */
function fading(costs: number[], { byQuality = false, current = costs.at(-1) as number | null } = {}) {
  const days = costs.map((cost, night) => ({
    time: NOW.getTime() - (costs.length - 1 - night) * DAY,
    ...byQuality ? { quality: 1 / cost } : { cost },
  }));
  const linkDays = (links, from) =>
    new Map(links.map((each) => [each, days.filter(({ time }) => time >= from)]));
  return headlines(found("fading-link", { linkDays }, link([A, B], { cost: current })));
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
  const outages = starts.map((start) => ({
    kind: "outage",
    since: daysAgo(start),
    until: daysAgo(start - lasting),
    routers: [B, C],
    heads: [B],
    links: [[A, B]],
  }));
  // The rest of an outage has not left by itself.
  const rests = outages.map((outage) => ({ ...outage, routers: [C], heads: [C], partOf: "another" }));
  return headlines(found("flapping-router", { incidents: () => [...outages, ...rests] }));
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

Deno.test("each open incident is a finding of its own rule, and a missing gateway pales with time", () => {
  const told = (kind, more, days = 0) => {
    const open = [{ id: "id", kind, since: daysAgo(days), routers: [], heads: [], links: [], ...more }];
    return headlines(found(kind, { open }));
  };
  assert.deepEqual(
    [
      told("blackout", { routers: [B, C], heads: [B], links: [[A, B]] }),
      told("no-gateway", { routers: [C] }),
      told("no-gateway", { routers: [B, C] }, 8),
      told("link-lost", { routers: [A, C], links: [[A, C]] }),
      told("blind", { cause: "no reply" }),
    ].flat(),
    [
      `warning: Blackout: 2 routers out of sight, as the link ${A} - ${B} is lost`,
      `error: no router announces a default route; the last was ${C}`,
      `info: no router announces a default route; the last were ${B} and ${C}`,
      `warning: the link ${A} - ${C} is lost, and the way round costs at least three times as much`,
      "error: watch is blind: no reply",
    ],
  );
  assert.deepEqual(found("blackout", {}), []);
});
