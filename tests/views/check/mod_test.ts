import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { UsageError } from "../../../core/model/errors.ts";
import { examine, RULES } from "../../../views/check/mod.ts";
import { formatFindings } from "../../../views/check/text.ts";
import {
  A,
  addresses,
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
} from "../../helpers/dumps.ts";
import { check } from "./run.ts";

function troubled(id: string, bssid: string) {
  const wlan = { mode: "Ad_Hoc" as const, ssid: HOSTILE, channel: 1, bssid };
  const radio = iface(HOSTILE, [id, "198.51.100.7"], { mac: "02:00:00:00:00:09", wlan });
  return ok([radio], { hostname: HOSTILE, ...failingSince(30) });
}

/** The rules that need a past, or routers that have left, have tests of their own. */
const ELSEWHERE = [
  "blind",
  "blackout",
  "no-gateway",
  "link-lost",
  "router-gone",
  "flapping-router",
  "fading-link",
];

/** Has something for every other rule. */
const BROKEN = dumpOf({ [A]: troubled(A, "02:00:00:00:00:01"), [B]: troubled(B, "02:00:00:00:00:02") }, {
  links: [...chain([A, B, C]), ...link([C, D], { lq: 0.1, cost: 10 }), ...link([D, E], { cost: null })],
  networks: [...[A, B].map((gateway) => ({ network: "10.0.0.0/24", gateway })), {
    network: "10.0.0.0/25",
    gateway: C,
  }],
});

Deno.test("each rule can be switched off alone", () => {
  const names = RULES.flatMap(({ name, needsRegister }) => needsRegister ? [] : name).filter((name) =>
    !ELSEWHERE.includes(name)
  );
  for (const name of names) {
    const fired = new Set(check(BROKEN, { now: NOW, skip: [name] }).map(({ rule }) => rule));
    assert.deepEqual(fired, new Set(names.filter((other) => other !== name)));
  }
});

Deno.test("findings come worst first", () => {
  const severities = check(BROKEN, { now: NOW }).map(({ severity }) => severity);
  assert.deepEqual(severities.filter((each, n) => each !== severities[n - 1]), ["error", "warning", "info"]);
});

Deno.test("a router's text stays on its line, without control characters", () => {
  const lines = check(BROKEN, { now: NOW }).flatMap(({ message, evidence }) => [message, ...evidence]);
  assert.ok(lines.some((line) => line.includes("\\u000a\\u001b[31m")));
  for (const line of lines) assert.doesNotMatch(line, /[\p{Cc}\u202e]/u);
});

Deno.test("an unknown rule is a usage error that lists the choices", () => {
  for (const options of [{ skip: ["nope"] }, { only: ["nope"] }]) {
    assert.throws(
      () => check(BROKEN, options),
      (error) => error instanceof UsageError && /"nope".*duplicate-address.*stale-data/.test(error.message),
    );
  }
});

Deno.test("rules that lack their data are named with the reason", () => {
  const skipped = new Set(examine(meshOf(dumpOf({}))).notRun.map(({ rule }) => rule));
  const ran = RULES.filter(({ name, needsHistory, needsRegister }) =>
    !skipped.has(name) && !needsHistory && !needsRegister
  )
    .map(({ name }) => name);
  assert.deepEqual(ran, ["nothing-read", "duplicate-address", "duplicate-mac", "stale-data"]);
  const olsrd2 = dumpOf({}, { metric: "ff_dat_metric", links: [{ lastHop: A, destination: B, cost: 2e6 }] });
  assert.deepEqual(examine(meshOf(olsrd2)).notRun, [
    { rule: "poor-link", reason: "costs are ff_dat_metric, not ETX" },
    { rule: "one-sided-link", reason: "the topology has no link qualities" },
  ]);
});

Deno.test("a dump's lack of a past is mentioned only to one who asks for such a rule", () => {
  const mesh = meshOf(dumpOf({}, { links: chain([A, B]) }));
  assert.deepEqual(examine(mesh).notRun, []);
  assert.deepEqual(examine(mesh, { only: ["fading-link"] }).notRun, [
    { rule: "fading-link", reason: "a dump has no past (give a history)" },
  ]);
});

Deno.test("long evidence is abridged, and the list of nodes is not", () => {
  const networks = addresses(30).map((gateway) => ({ network: "192.0.2.0/24", gateway }));
  const [finding] = check(dumpOf({}, { networks }));
  assert.deepEqual([finding?.nodes.length, finding?.evidence.slice(9)], [30, ["and 21 more"]]);
});

Deno.test("the text gives a rule's advice once, and ends with the totals", () => {
  const findings = check(dumpOf({}, { links: chain([A, B, C, D]) }), { only: ["critical-router"] });
  assert.equal(
    formatFindings(findings),
    `info: critical-router\n  losing ${B} cuts off 1 router\n    ${A}\n  losing ${C} cuts off 1 router\n    ${D}\n` +
      `  Advice: ${findings[0]?.advice}\n\n2 findings: 2 info\n`,
  );
  assert.equal(formatFindings([]), "No findings\n");
});

Deno.test("the manual has a row for every rule", () => {
  const manual = Deno.readTextFileSync(new URL("../../../docs/check.md", import.meta.url));
  assert.deepEqual(RULES.filter(({ name }) => !manual.includes(`| \`${name}\``)), []);
});
