import assert from "node:assert/strict";
import { meshOf } from "../../core/mesh/build.ts";
import { DAY, HOUR, MINUTE, timestamp } from "../../core/model/types.ts";
import { pageData } from "../../web/data/mod.ts";
import { timelineOf } from "../../web/data/timeline.ts";
import { htmlReport } from "../../web/mod.ts";
import { join, standingsOf } from "../../web/page/mesh.ts";
import { meshDuring } from "../../web/page/then.ts";
import { chainHistory, LAST_NIGHT } from "./histories.ts";
import { chainMesh, dataOf, outageMesh } from "./meshes.ts";

const ago = (days: number) => LAST_NIGHT - days * DAY;
const check = { now: new Date(LAST_NIGHT) };

/** The page's data after further crawls, each so long after the last night and without these hosts. */
async function dataAfter(...crawls: [number, number[]][]) {
  using made = await chainHistory();
  await made.history.add((add) => {
    for (const [later, without] of crawls) add(chainMesh({ time: timestamp(LAST_NIGHT + later), without }));
  });
  return await pageData(made.history.mesh(LAST_NIGHT + DAY), { check });
}

Deno.test("a timeline counts the routers that were up, and has the incidents that touch its span", async () => {
  using made = await chainHistory();
  const timeline = (from, to) => timelineOf(made.history.mesh(), { from: ago(from), to: ago(to) });
  assert.deepEqual(timeline(20, 0).up, [[ago(20), 7], [ago(10), 4], [ago(8), 7]]);
  assert.deepEqual(timeline(9, 8.5).up, [[ago(9), 4]]);
  assert.deepEqual(timeline(9, 8.5).incidents.map(({ message }) => message), [
    "hill is gone, and 2 routers behind it",
  ]);
  assert.deepEqual([timeline(20, 11).incidents, timeline(7, 0).incidents], [[], []]);
});

Deno.test("a timeline has no count before the first crawl", async () => {
  using made = await chainHistory();
  const mesh = made.history.mesh();
  const [{ from: first }] = mesh.past.upTimes([...mesh.routers.keys()][0]);
  assert.deepEqual(timelineOf(mesh, { from: first - HOUR, to: first + HOUR }).up, [[first, 7]]);
  assert.deepEqual(timelineOf(mesh, { from: first - DAY, to: first - HOUR }).up, []);
});

Deno.test("an outage of a minute shows in a timeline of forty days", async () => {
  const { past } = await dataAfter([MINUTE, [7]], [2 * MINUTE, [6, 7]], [3 * MINUTE, [7]], [4 * MINUTE, []], [
    5 * MINUTE,
    [],
  ]);
  assert.deepEqual(past.timeline.up.slice(3).map(([, up]) => up), [6, 5, 7]);
});

Deno.test("a router that the last crawl missed is not available for 100% of any period", async () => {
  const { nodes } = await dataAfter([HOUR, [7]]);
  assert.deepEqual(nodes[6].periods, [
    { days: 1, outages: 1, availability: 0.9999 },
    { days: 7, outages: 1, availability: 0.9999 },
    { days: 30, outages: 2, availability: 0.9333 },
  ]);
  assert.equal(nodes[0].periods, undefined);
});

Deno.test("a blackout's routers are neither up nor down, and its moment marks them", async () => {
  const data = await dataAfter([HOUR, [3, 4, 5, 6, 7]]);
  const mesh = join(data);
  assert.deepEqual(data.alarm, { text: "blackout", level: "down" });
  assert.deepEqual(Array.from(standingsOf(mesh).values(), ({ length }) => length), [2, 0, 5]);
  const { nodes, links } = meshDuring(mesh, data.down[0], data.past.moments[0]);
  assert.deepEqual(nodes.filter(({ state }) => state !== "gone").map(({ name }) => name), ["gate", "school"]);
  assert.equal(links.filter(({ grade }) => grade !== "lost").length, 1);
});

Deno.test("a moment has the routers and links of its own time", async () => {
  using made = await chainHistory();
  const later = chainMesh({ time: timestamp(LAST_NIGHT + HOUR), without: [4] });
  later.topology.links.push({ lastHop: "192.0.2.2", destination: "192.0.2.8", cost: 1 });
  await made.history.add((add) => add(later));
  const data = await pageData(made.history.mesh(), { check });
  const moment = data.past.moments.at(-1);
  const { nodes, links } = meshDuring(join(data), moment.incident, moment);
  assert.deepEqual(
    nodes.map(({ state, isMissing }) => isMissing ? "-" : state).join(),
    "ok,ok,ok,ok,gone,gone,gone,-",
  );
  assert.equal(links.map(({ grade }) => grade).sort().join(), "good,good,good,good,lost,lost,lost");
});

Deno.test("a merged dump's outage is down too, and alarms only while it is fresh", async () => {
  const { down: [outage], alarm } = await dataOf(outageMesh());
  assert.deepEqual([outage.message, outage.lastSeen], [
    "hill is gone, and 2 routers behind it",
    "2026-12-19T05:00:00Z",
  ]);
  assert.deepEqual(alarm, { text: "3 down", level: "down" });
  assert.equal((await dataOf(outageMesh(), { check: { now: new Date("2027-02-01") } })).alarm.level, "quiet");
});

Deno.test("a router's site reaches the page, and its owner does not", async () => {
  const mesh = meshOf(chainMesh());
  Object.assign(mesh.routers.get("192.0.2.1"), { site: "Old Mill", owner: "Ada Example" });
  const html = await htmlReport(mesh);
  assert.deepEqual([html.includes("Old Mill"), html.includes("Ada Example")], [true, false]);
});
