import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { formatBrief } from "../../../views/check/brief.ts";
import { examine } from "../../../views/check/mod.ts";
import { assertFits, PLAIN, uncoloured, WIDE } from "../../helpers/answers.ts";
import {
  A,
  addresses,
  B,
  C,
  chain,
  D,
  dumpOf,
  E,
  failed,
  failingSince,
  HOSTILE,
  iface,
  link,
  NOW,
  ok,
} from "../../helpers/dumps.ts";

const NO_WEAK_SPOTS = { skip: ["critical-router", "critical-link"] };

/** Each cause as its message and the number of its findings. */
function causes(dump, options = {}) {
  return examine(meshOf(dump), { now: NOW, ...options }).causes.map((
    each,
  ) => [each.message, each.findings.length]);
}

function ring(ids: string[]) {
  return chain([...ids, ids[0]]);
}

Deno.test("one-sided links at one router are one cause, told by the side that is at fault", () => {
  const deaf = [B, C, D].flatMap((id) =>
    link([A, id], { lq: id === B ? 0.1 : 0.2, cost: id === B ? 10 : 5 })
  );
  const faint = [B, C].flatMap((id) => link([E, id], { nlq: 0.25, cost: 4 }));
  assert.deepEqual(causes(dumpOf({}, { links: [...deaf, ...faint] }), NO_WEAK_SPOTS), [
    [`${A} hears 3 neighbours badly, at 10% to 20%`, 4],
    [`${E} is heard badly by 2 neighbours, at 25%`, 2],
  ]);
});

Deno.test("a chain is one weak spot, and two chains on a ring are two", () => {
  const ids = addresses(29);
  const links = [
    ...ring(ids.slice(0, 20)),
    ...chain([ids[0], ...ids.slice(20, 26)]),
    ...chain([ids[9], ...ids.slice(26)]),
  ];
  assert.deepEqual(causes(dumpOf({}, { links })), [
    [`losing ${ids[0]} cuts off 6 routers`, 11],
    [`losing ${ids[9]} cuts off 3 routers`, 5],
  ]);
  assert.equal(causes(dumpOf({}, { links }), { only: ["critical-router"] }).length, 2);
});

Deno.test("a split and the infinite links behind it are one cause", () => {
  const links = [...ring([A, B, C]), ...link([C, E], { cost: null }), ...link([E, D], { cost: null })];
  assert.deepEqual(causes(dumpOf({}, { links })), [[`${E} and 1 more are split off from the mesh`, 4]]);
});

Deno.test("a copied configuration is one cause, and so are visits that fail alike", () => {
  const copy = (hostname) =>
    ok([iface("eth0", ["198.51.100.7"], { mac: "02:00:00:00:00:09" })], { hostname });
  const stale = ok([], failingSince(9));
  assert.deepEqual(causes(dumpOf({ [A]: copy("a"), [B]: copy("b"), [C]: stale, [D]: stale })), [
    ["198.51.100.7 is on 2 routers", 2],
    ["2 routers are stale, and their visits fail with timeout", 2],
  ]);
});

/** A ring of 200 routers with long names, and with many faults of most kinds. */
function wreck() {
  const ids = addresses(600);
  const core = ids.slice(0, 200);
  const faults = [{ cost: null }, { lq: 0.1, cost: 10 }, { lq: 0.2, nlq: 0.2, cost: 25 }, {}];
  const links = core.flatMap((
    id,
    n,
  ) => [...link([id, ids[200 + n]], faults[n % 4]), ...chain([ids[200 + n], ids[400 + n]])]);
  const record = (n) =>
    n % 10 === 0 ? failed(n % 30 ? "timeout" : "http") : ok([iface("eth0", [`198.51.100.${n >> 1}`])], {
      hostname: [WIDE.repeat(4), HOSTILE, "roof"][n % 3] + n,
    });
  const networks = core.map((gateway, n) => ({ gateway, network: `172.16.${n >> 2}.0/${n % 4 ? 24 : 25}` }));
  return meshOf(
    dumpOf(Object.fromEntries(core.map((id, n) => [id, record(n)])), {
      links: [...ring(core), ...links],
      networks,
    }),
  );
}

Deno.test("every finding has exactly one cause, which is as severe as the worst of them", () => {
  const { findings, causes } = examine(wreck(), { now: NOW });
  assert.deepEqual(causes.flatMap((each) => each.findings).sort((a, b) => a - b), [...findings.keys()]);
  for (const { severity, findings: [worst] } of causes) assert.equal(severity, findings[worst].severity);
});

Deno.test("the brief text fits one screen of any width, and counts every rule and every failed visit", () => {
  const mesh = wreck();
  const verdict = examine(mesh, { now: NOW });
  for (const columns of [40, 80, 120]) {
    assertFits(formatBrief(mesh, verdict, { columns, colour: false }), { columns });
  }
  const text = formatBrief(mesh, verdict, PLAIN);
  assert.match(text, /^20 routers could not be read: 13 timeout, 7 http$/m);
  for (const { rule } of verdict.findings) {
    assert.match(
      text,
      new RegExp(` ${verdict.findings.filter((each) => each.rule === rule).length}  ${rule} `),
    );
  }
  const coloured = formatBrief(mesh, verdict, { ...PLAIN, colour: true });
  assert.notEqual(coloured, text);
  assert.equal(uncoloured(coloured), text);
});
