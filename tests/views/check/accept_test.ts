import assert from "node:assert/strict";
import { parseAcceptances, withAcceptances } from "../../../views/check/accept.ts";
import { RULES } from "../../../views/check/mod.ts";
import { nightly } from "../../helpers/answers.ts";
import { A, addresses, B, C, chain, D, dumpOf, HOSTILE, iface, link, NOW, ok } from "../../helpers/dumps.ts";
import { check } from "./run.ts";

const parse = (text: string) => parseAcceptances(text, RULES.map(({ name }) => name));
const fileFor = (dump) => withAcceptances("", check(dump, { now: NOW }));

/** The findings that a file leaves. */
function left(dump, text: string, only?: string[]) {
  return check(dump, { now: NOW, accept: parse(text), only }).map(({ rule, nodes }) =>
    [rule, ...nodes].join(" ")
  );
}

const triangle = (ab, bc = {}) =>
  dumpOf({ [A]: ok([], { hostname: "Roof" }) }, {
    links: [...link([A, B], ab), ...link([B, C], bc), ...link([C, A])],
  });

Deno.test("an accepted finding stays so when its figures drift, and a new one speaks up", () => {
  const file = fileFor(triangle({ cost: 12 }));
  assert.deepEqual(left(triangle({ cost: 17.5 }), file), []);
  assert.deepEqual(left(triangle({ cost: 11 }, { cost: 11 }), file), [`poor-link ${B} ${C}`]);
});

Deno.test("a finding that gets worse speaks up, and one that gets milder does not", () => {
  assert.deepEqual(left(triangle({ cost: null }), fileFor(triangle({ cost: 12 })), ["infinite-link"]), [
    `infinite-link ${A} ${B}`,
  ]);
  assert.deepEqual(left(triangle({ cost: 12 }), fileFor(triangle({ cost: null }))), []);
  const ids = addresses(12);
  const star = (count) => dumpOf({}, { links: ids.slice(1, count + 1).flatMap((id) => link([ids[0], id])) });
  assert.deepEqual(left(star(11), fileFor(star(10))), [`critical-router ${ids[0]}`]);
  assert.deepEqual(left(star(10), fileFor(star(11))), []);
});

Deno.test("a duplicate is accepted for its address and its holders alone", () => {
  const holders = (ids, ip = "198.51.100.7") =>
    dumpOf(Object.fromEntries(ids.map((id) => [id, ok([iface("eth0", [ip])], { hostname: id })])));
  const file = fileFor(holders([A, B, C]));
  assert.deepEqual(left(holders([A, B]), file), []);
  assert.equal(left(holders([A, B, D]), file).length, 1);
  assert.equal(left(holders([A, B], "198.51.100.8"), file).length, 1);
});

Deno.test("an accepted outage does not silence the router's next one", () => {
  const [up, down] = [dumpOf({}, { links: chain([A, B, C]) }), dumpOf({}, { links: chain([A, B]) })];
  const file = fileFor(nightly([up, down], 3));
  assert.deepEqual(left(nightly([up, down, down, down, down]), file), []);
  const again = nightly([up, down, down, up, down]);
  assert.deepEqual(left(again, file), [`router-gone ${C}`]);
  assert.deepEqual(left(again, `router-gone ${C}`), []);
});

Deno.test("a line may leave out the severity, use names, end in a star or name a whole rule", () => {
  const dump = triangle({ cost: 12 }, { cost: 12 });
  assert.deepEqual(left(dump, `\t Poor-Link ${B}, roof # until spring`), [`poor-link ${B} ${C}`]);
  assert.deepEqual(left(dump, `warning poor-link ${C} *`), [`poor-link ${A} ${B}`]);
  assert.deepEqual(left(dump, "poor-link"), []);
  assert.equal(left(dump, `info poor-link\npoor-link ${B}\n# poor-link`).length, 2);
});

Deno.test("odd ids and hostile names cannot break a line or add one", () => {
  const ids = ["a b # c", HOSTILE, "*"];
  const dump = dumpOf({}, {
    links: [...link([ids[0], ids[1]], { cost: 12 }), ...link([ids[1], ids[2]], { cost: 12 })],
  });
  const file = fileFor(dump);
  assert.deepEqual([parse(file).length, parse(file).some(({ isOpen }) => isOpen), left(dump, file)], [
    3,
    false,
    [],
  ]);
  assert.doesNotMatch(file.replaceAll("\n", ""), /\p{Cc}/u);
});

Deno.test("lines are added below what a file holds, with its line ends", () => {
  const findings = check(triangle({ cost: 12 }), { now: NOW });
  assert.equal(
    withAcceptances("# ours\r\nstale-data", findings),
    `# ours\r\nstale-data\r\nwarning poor-link ${A} ${B}  # ${A} (Roof) - ${B}: ETX 12\r\n`,
  );
});

Deno.test("a line without a rule is refused by its number", () => {
  assert.throws(() => parse("# ok\n\nwarning por-link a b"), /line 3: "por-link" is no rule/);
});
