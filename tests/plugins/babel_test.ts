/** The Babel mesh in fixtures/nodes/aredn-babel-*. */
import assert from "node:assert/strict";
import { fixtureTopology, visitFixture } from "./fixture_visit.ts";

const ROUTERS = { ridge: 130, mill: 131, ferry: 132, supernode: 133 };
const LINKS = "/cgi-bin/sysinfo.json?link_info=1&lqm=1";

Deno.test("any node of a Babel mesh but the supernode lists its routers", async () => {
  for (const seed of ["ridge", "mill", "ferry"]) {
    const { routers, links } = await fixtureTopology(`aredn-babel-${seed}`);
    assert.deepEqual([routers, links], [Object.values(ROUTERS).map((last) => `192.0.2.${last}`), []]);
  }
});

Deno.test("a Babel node's peers are its live neighbours, by their main addresses", async () => {
  const heard = {};
  for (const name in ROUTERS) {
    const { record } = await visitFixture(`aredn-babel-${name}`);
    heard[name] = record.peers.map(({ address, type, lq, nlq }) => [address, type, lq, nlq]);
  }
  assert.deepEqual(heard, {
    ridge: [["192.0.2.131", "radio", 0.75, 1], ["192.0.2.132", "tunnel", 1, 1]],
    mill: [["192.0.2.130", "radio", 1, 0.75]],
    ferry: [["192.0.2.130", "tunnel", 1, undefined], ["192.0.2.133", "cable", 1, undefined]],
    supernode: [["192.0.2.132", "cable", 1, 1], ["192.0.2.139", "tunnel", 1, 1]],
  });
});

Deno.test("a node is read without the query that fails, with a warning unless that was a 404", async () => {
  for (const [status, warnings] of [[404, undefined], [500, 1]]) {
    const { record } = await visitFixture("aredn-babel-ridge", { replies: { [LINKS]: { status } } });
    assert.deepEqual([record.hostname, record.peers, record.warnings?.length], [
      "N0CALL-Ridge",
      undefined,
      warnings,
    ]);
  }
});

Deno.test("a Babel node without a list of routers gives no topology", async () => {
  const replies = { "/a/sysinfo?nodes=1": { body: '{"api_version":"2.0","nodes":[]}' } };
  await assert.rejects(fixtureTopology("aredn-babel-ridge", { replies }), /lists no routers/);
});
