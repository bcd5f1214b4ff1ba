import assert from "node:assert/strict";
import { meshOf } from "../../core/mesh/build.ts";
import { portraitOf } from "../../views/show/mod.ts";
import { formatPortrait } from "../../views/show/text.ts";
import { assertFits, nightly, PLAIN, WIDE } from "../helpers/answers.ts";
import {
  A,
  B,
  C,
  chain,
  D,
  dumpOf,
  E,
  failingSince,
  HOSTILE,
  iface,
  link,
  NOW,
  ok,
} from "../helpers/dumps.ts";

/** A is the gateway. C reaches it through B, which is cheaper than its own link; D and E hang on C. */
const TOPOLOGY = {
  links: [...link([A, B], { cost: 3 }), ...link([B, C]), ...link([A, C], { cost: 12 }), ...chain([C, D, E])],
  networks: [{ network: "0.0.0.0/0", gateway: A }],
};

function shown(dump, id: string, columns = 80) {
  const mesh = meshOf(dump);
  const portrait = portraitOf(mesh, mesh.routers.get(id), { now: NOW });
  return { ...portrait, text: formatPortrait(portrait, { mesh, screen: { ...PLAIN, columns }, now: NOW }) };
}

Deno.test("the route is the cheapest, and its weakest hop is marked", () => {
  const { route, text } = shown(dumpOf({}, TOPOLOGY), D);
  assert.deepEqual(route, [D, C, B, A]);
  assert.deepEqual(text.match(/.*weakest.*/g), [`  -> ${A}  cost 3  weakest hop`]);
  assert.match(text, /3 hops, cost 5 in all/);
});

Deno.test("a gateway, a mesh without one and a dump without a topology each say why there is no route", () => {
  assert.match(shown(dumpOf({}, TOPOLOGY), A).text, /is a gateway itself/);
  const { route, text } = shown(dumpOf({}, { links: chain([A, B]) }), A);
  assert.deepEqual([route, /no router announces a default route/.test(text)], [[], true]);
  assert.match(shown(dumpOf({ [A]: ok() }), A).text, /no topology/);
});

Deno.test("routers that would be cut off are told from those that are merely routed through it", () => {
  const [b, d] = [B, D].map((id) => shown(dumpOf({}, TOPOLOGY), id));
  assert.deepEqual([b.dependents, b.routedThrough], [[], [C, D, E]]);
  assert.deepEqual([d.dependents, d.findings.map(({ rule }) => rule)], [[E], [
    "critical-router",
    "critical-link",
  ]]);
});

Deno.test("the only gateway's side of the mesh does not depend on a router, however small it is", () => {
  const dump = dumpOf({}, { ...TOPOLOGY, links: chain([A, B, C, D, E]) });
  assert.deepEqual(shown(dump, B).dependents, [C, D, E]);
  assert.deepEqual(shown(dump, A).dependents, [B, C, D, E]);
});

Deno.test("a neighbour has its signal while the router can be read", () => {
  const peers = [{ address: B, signal: -71, type: "radio" as const }];
  assert.match(
    shown(dumpOf({ [C]: ok([], { peers }) }, TOPOLOGY), C).text,
    /192.0.2.2 +1.000 +100% +100% +-71 dBm +radio/,
  );
  const { text } = shown(dumpOf({ [C]: ok([], { peers, uptime: 60, ...failingSince(3) }) }, TOPOLOGY), C);
  assert.doesNotMatch(text, /dBm|Uptime/);
  assert.match(text, /Failed +2026-12-20 06:00 UTC \(just now\), timeout: no reply\n +Read .*\(3 days ago\)/);
});

Deno.test("a gone router says when it was last seen, and whose loss cut it off", () => {
  const dump = nightly([dumpOf({}, TOPOLOGY), dumpOf({}, { links: chain([A, B, C]) })], 2);
  assert.match(
    shown(dump, E).text,
    /Cut off by +the loss of 192.0.2.4\n +Last seen +2026-12-17 06:00 UTC \(3 days ago\)/,
  );
  assert.deepEqual(shown(dump, D).dependents, [E]);
});

Deno.test("wide and hostile text fits the terminal", () => {
  const record = (text: string) =>
    ok([
      iface(text, [], {
        wlan: { ssid: text, mode: "Ad_Hoc", channel: 1, signal: -60, noise: -90, width: 20 },
      }),
    ], {
      hostname: text,
      model: text,
      warnings: [text],
      extra: { [text]: text },
      peers: [{ address: B, interface: text, signal: -60 }, { hostname: text }],
    });
  const dump = dumpOf({ [B]: record(WIDE.repeat(9)), [C]: record(HOSTILE.repeat(3)) }, TOPOLOGY);
  for (const columns of [50, 80, 120]) {
    for (const id of [B, C]) assertFits(shown(dump, id, columns).text, { columns, lines: 150 });
  }
});
