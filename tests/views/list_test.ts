import assert from "node:assert/strict";
import { meshOf } from "../../core/mesh/build.ts";
import { type Filters, formatCsv, formatTable, selectRows, sortRows } from "../../views/list.ts";
import { assertFits, nightly, PLAIN, WIDE } from "../helpers/answers.ts";
import { A, B, C, chain, D, daysAgo, dumpOf, E, failed, HOSTILE, iface, NOW, ok } from "../helpers/dumps.ts";

const radio = (channel: number, more = {}) =>
  iface(`wlan${channel}`, [], { wlan: { channel, ssid: "mesh" }, ...more });
const openWrt = (release: string) => ({ type: "Backfire", version: `OpenWrt ${release}` });

const MESH = meshOf(nightly([
  dumpOf({ [D]: ok([], { time: daysAgo(3), uptime: 5, firmware: openWrt("15.05") }) }, {
    links: chain([A, B, C, D, E]),
  }),
  dumpOf({}, { links: chain([A, B, C, E]) }),
  dumpOf({}, { links: chain([A, B, C, E]) }),
  dumpOf({
    [A]: ok([radio(36), radio(13)], {
      hostname: "roof-10",
      firmware: openWrt("21.02.3"),
      model: "Acme AP",
      uptime: 3e5,
    }),
    [B]: ok([radio(1), radio(13, { up: false })], {
      hostname: "Roof-9",
      firmware: openWrt("Backfire 10.03"),
      uptime: 600,
    }),
    [C]: failed(),
  }, { links: chain([A, B, C, E]) }),
]));

const ids = (rows) => rows.map(({ router }) => router.id);
const chosen = (filters: Filters) => ids(selectRows(MESH, filters));
const tableOf = (mesh, columns = 80) =>
  formatTable(selectRows(mesh, {}), { screen: { ...PLAIN, columns }, now: NOW, chosenBy: [] });

Deno.test("the table has a row for each router, and no uptime for one that is gone", () => {
  assert.equal(
    tableOf(MESH, 78),
    `ADDRESS     NAME     STATE      FIRMWARE       MODEL    CHAN    UP  SEEN
192.0.2.1   roof-10  ok         OpenWrt 21.02  Acme AP  13,36   3d   now
192.0.2.2   Roof-9   ok         OpenWrt 10.03           1      10m   now
192.0.2.3            error                                           now
192.0.2.4            gone       OpenWrt 15.05                         3d
192.0.2.10           unvisited                                       now
`,
  );
});

Deno.test("a wide table has whole titles and the firmware's year", () => {
  assert.match(tableOf(MESH, 120), /^ADDRESS .* YEAR +MODEL +CHANNELS +UPTIME +LAST SEEN\n.* 2021 /);
});

Deno.test("filters choose by state, firmware, year and live channel, and combine", () => {
  assert.deepEqual(chosen({ state: ["gone", "error"] }), [C, D]);
  assert.deepEqual([chosen({ firmware: ["openwrt 21"] }), chosen({ firmware: ["backfire"] })], [[A], [B]]);
  assert.deepEqual([chosen({ olderThan: 2015 }), chosen({ olderThan: 2016 })], [[B], [B, D]]);
  assert.deepEqual([chosen({ channel: [13] }), chosen({ channel: [1, 36] })], [[A], [A, B]]);
  assert.deepEqual(chosen({ olderThan: 2016, state: ["ok"] }), [B]);
});

Deno.test("words match parts of facts, but an address or a network matches as such", () => {
  assert.deepEqual([chosen({ words: ["ROOF"] }), chosen({ words: ["roof", "acme"] })], [[A, B], [A]]);
  assert.deepEqual([chosen({ words: [A] }), chosen({ words: ["192.0.2.0/30"] })], [[A], [A, B, C]]);
  assert.deepEqual(chosen({ words: ["timeout"] }), [C]);
});

Deno.test("rows sort by numbers within names, and unknown values come last either way", () => {
  const rows = selectRows(MESH, {});
  assert.deepEqual(ids(sortRows(rows, { sort: "name" })), [B, A, C, D, E]);
  assert.deepEqual(ids(sortRows(rows, { sort: "year", reverse: true })), [A, D, B, C, E]);
  assert.deepEqual(ids(sortRows(rows, { sort: "address", reverse: true })), [E, D, C, B, A]);
});

Deno.test("long, wide and hostile values fit the terminal, and addresses stay whole", () => {
  const v6 = "2001:db8:1234:5678:9abc:def0:1234:5678";
  const record = (hostname) => ok([radio(1)], { hostname, model: HOSTILE.repeat(3), uptime: 1 });
  const mesh = meshOf(dumpOf({ [A]: record(WIDE.repeat(9)), [v6]: record(HOSTILE) }));
  for (const columns of [60, 80, 120]) {
    assertFits(tableOf(mesh, columns), { columns });
    assert.ok(tableOf(mesh, columns).includes(v6));
  }
});

Deno.test("CSV has whole values, and nothing that a spreadsheet would run", () => {
  const mesh = meshOf(dumpOf({ [A]: ok([radio(1), radio(36)], { hostname: '=1+"x"', uptime: 90 }) }));
  assert.equal(
    formatCsv(selectRows(mesh, {})),
    "address,name,state,firmware,version,year,model,channels,uptime,lastSeen,availability,error\n" +
      `${A},"'=1+""x""",ok,Acme 1,1,,,1 36,90,${daysAgo(0)},,\n`,
  );
});
