import assert from "node:assert/strict";
import { findRouter } from "../../../core/mesh/find.ts";
import { parseRegister } from "../../../core/register/mod.ts";
import { shown } from "../../../monitor/shown.ts";
import { examine } from "../../../views/check/mod.ts";
import { incidentObject } from "../../../views/incidents.ts";
import { iface } from "../../helpers/dumps.ts";
import { at, BARN, FARM, historyOf, HUB, MILL, night, SHED, TOWER } from "../../helpers/histories.ts";
import { short } from "../../helpers/sketches.ts";

const registered = (h, rows) =>
  shown(h.history.mesh(), { register: parseRegister(`address,site,name,owner\n${rows}`, assert.fail) });
const messages = (mesh, rule) =>
  examine(mesh, { only: [rule], now: new Date(at(20)) }).causes.map(({ message }) => short(message));

Deno.test("the longest prefix gives a router its row, or else that of another of its addresses", async () => {
  using h = await historyOf([
    night(0, {
      aliases: { [SHED]: ["198.51.100.5"], [HUB]: ["198.51.100.1"] },
      records: { [FARM]: (it) => ({ ...it, hostname: undefined }) },
    }),
  ]);
  const mesh = registered(
    h,
    `192.0.2.0/30,Hall\n${FARM},Farm,cow\n${BARN},Farm,hay\n198.51.100.0/24,Yard\n${MILL}`,
  );
  assert.deepEqual(
    [...mesh.routers.values()].slice(0, 6).map(({ site, hostname }) => `${site} ${hostname}`),
    [
      "Hall hub",
      "Hall tower",
      "Farm cow",
      "Farm barn",
      "Yard shed",
      "undefined mill",
    ],
  );
  assert.equal(findRouter(mesh, "Hay").id, BARN);
  assert.deepEqual(messages(mesh, "unregistered"), [
    "7 (inn) is not in the register",
    "8 (well) is not in the register",
  ]);
  assert.deepEqual(messages(mesh, "two-sites"), ["1 (hub) is registered at Hall and Yard"]);
});

Deno.test("a row is unseen since it was last in use, and no longer than the history reaches back", async () => {
  const announcing = (n, network, options) => {
    const dump = night(n, options);
    dump.topology.networks.push({ network, gateway: HUB });
    return dump;
  };
  using h = await historyOf([
    announcing(0, "10.0.0.0/24"),
    announcing(5, "10.0.1.0/24", { moved: { [MILL]: "198.51.100.6" } }),
  ]);
  const rows =
    `${MILL},Mill\n${SHED},Shed\n10.0.0.7\n10.0.1.7\n10.0.2.0/23\n10.0.3.1\n203.0.113.1,Pier\n203.0.113.2,Pier\n192.0.2.0/24`;
  assert.match(examine(registered(h, rows), { only: ["unseen"] }).notRun[0].reason, /reach back 5 days/);
  await h.add(announcing(11, "10.0.2.0/24", { moved: { [MILL]: "198.51.100.6" }, away: [SHED] }));
  assert.deepEqual(messages(registered(h, rows), "unseen"), [
    "2 rows of Pier have not been seen, and no router is up there",
    "6 at Mill has not been seen since 2026-01-01 03:00 UTC",
    "10.0.0.7 has not been seen since 2026-01-01 03:00 UTC",
    "10.0.3.1 has not been seen since the first crawl, 2026-01-01 03:00 UTC",
  ]);
});

Deno.test("an outage names the sites that it has taken whole, and only the terminal is told the owner", async () => {
  using h = await historyOf([night(0), night(1, { away: [TOWER, FARM, BARN] })]);
  const mesh = registered(h, `${HUB},Hall\n${TOWER},Hall,,Ann\n${FARM},Farm\n${BARN},Farm`);
  const message = "2 (tower) is gone, and 2 routers behind it; the site Farm is down";
  assert.deepEqual([messages(mesh, "router-gone"), short(incidentObject(mesh, mesh.past.open[0]).message)], [[
    message,
  ], message]);
  const tellsOwner = (withOwners) => JSON.stringify(examine(mesh, { withOwners })).includes("belongs to Ann");
  assert.deepEqual([tellsOwner(false), tellsOwner(true)], [false, true]);
});

Deno.test("what has been gone for long can be left out, with its outage", async () => {
  using h = await historyOf([
    night(0),
    night(1, { away: [BARN] }),
    night(9, { away: [BARN] }),
    night(10, { away: [BARN, FARM] }),
  ]);
  const mesh = shown(h.history.mesh(), { goneBefore: at(5) });
  assert.deepEqual([
    mesh.routers.size,
    mesh.byAddress.has(BARN),
    mesh.past.open.map(({ routers }) => routers),
  ], [7, false, [[FARM]]]);
});

Deno.test("a router is gone from the crawl that missed it, and not from the one before", async () => {
  using h = await historyOf([night(0), night(1, { away: [BARN] })]);
  assert.equal(shown(h.history.mesh(), { goneBefore: at(0.5) }).byAddress.has(BARN), true);
});

Deno.test("a private address gives a row when no other does, but not one from the factory", async () => {
  const lan = (address) => (record) => ({ ...record, interfaces: [iface("eth0", [address])] });
  using h = await historyOf([
    night(0, { records: { [FARM]: lan("10.5.0.1/24"), [BARN]: lan("192.168.1.1/24") } }),
  ]);
  const { routers } = registered(h, "10.5.0.0/24,Farm\n192.168.0.0/16,Hall");
  assert.deepEqual([FARM, BARN].map((id) => routers.get(id).site), ["Farm", undefined]);
});
