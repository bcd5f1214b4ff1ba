import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { cutOffByLink, cutOffByRouter } from "../../../core/mesh/cuts.ts";
import { findRouter } from "../../../core/mesh/find.ts";
import { routeOf } from "../../../core/mesh/routes.ts";
import { outagesOf } from "../../../monitor/outages.ts";
import { A, B, C, chain, D, dumpOf, E, link, ok } from "../../helpers/dumps.ts";
import { BARN, FARM, HUB, merged, night, SHED, TOWER } from "../../helpers/histories.ts";

Deno.test("a route takes the cheapest way to any gateway, and no infinite link", () => {
  const links = [
    ...link([A, B], { cost: 5 }),
    ...chain([A, C, D]),
    ...link([A, D], { cost: null }),
    ...link([E, A], { cost: null }),
  ];
  const mesh = meshOf(
    dumpOf({}, { links, networks: [B, D].map((gateway) => ({ network: "0.0.0.0/0", gateway })) }),
  );
  assert.deepEqual([A, B, E].map((id) => routeOf(mesh, id)?.routers), [[A, C, D], [B], undefined]);
  assert.equal(routeOf(mesh, A).cost, 2);
});

Deno.test("the loss of a router or a link cuts off the smaller pieces, wherever the walk began", () => {
  const mesh = meshOf(night(0, { moved: { [BARN]: "10.0.0.1" } }));
  assert.deepEqual(cutOffByRouter(mesh, TOWER).map((piece) => piece.routers().sort()), [["10.0.0.1", FARM]]);
  const uplink = mesh.links.find(({ source, target }) => source === HUB && target === TOWER);
  assert.deepEqual(cutOffByLink(mesh, uplink).routers().sort(), ["10.0.0.1", TOWER, FARM]);
  assert.deepEqual(cutOffByRouter(mesh, SHED), []);
});

Deno.test("routers that left together are one outage for each cause, which comes first", () => {
  const moved = { [TOWER]: "198.51.100.9" };
  const mesh = meshOf(merged(night(0, { moved }), night(1, { away: [TOWER, FARM, BARN, SHED] })));
  assert.deepEqual(outagesOf(mesh).map(({ routers, heads }) => [routers, heads]), [
    [[moved[TOWER], FARM, BARN], [moved[TOWER]]],
    [[SHED], [SHED]],
  ]);
});

Deno.test("of two metrics for one link, ETX speaks for it", () => {
  const other = link([A, B], { cost: 0.5 }).map((row) => ({ ...row, metric: "ff_dat_metric" }));
  for (
    const links of [[...other, ...link([A, B], { cost: 16 })], [...link([A, B], { cost: 16 }), ...other]]
  ) {
    assert.deepEqual(meshOf(dumpOf({}, { links })).links.map(({ cost, metric }) => [cost, metric]), [[
      16,
      undefined,
    ]]);
  }
});

Deno.test("a router is found by any address or its name, and a near name is suggested", () => {
  const mesh = meshOf(merged(night(0), night(1, { moved: { [SHED]: "198.51.100.5" } })));
  assert.deepEqual(["Tower", "tower.mesh", SHED].map((word) => findRouter(mesh, word).id), [
    TOWER,
    TOWER,
    "198.51.100.5",
  ]);
  assert.throws(() => findRouter(mesh, "towr"), /no router towr; did you mean 192.0.2.2 \(tower\)\?/);
  const twins = meshOf(
    dumpOf({ [A]: ok([], { hostname: "OpenWrt" }), [B]: ok([], { hostname: "OpenWrt" }) }),
  );
  assert.throws(() => findRouter(twins, "openwrt"), /fits 2 routers.*192.0.2.1, 192.0.2.2/);
});
