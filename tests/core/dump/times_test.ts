import assert from "node:assert/strict";
import { futureWarning, orderChecker } from "../../../core/dump/times.ts";
import { mergeInto } from "../../../core/merge/dumps.ts";
import { A, B, C, daysAgo, dumpOf, failed, failingSince, link, NOW, ok } from "../../helpers/dumps.ts";

const night = (days, address = A) =>
  dumpOf({ [address]: ok([], { time: daysAgo(days) }) }, { links: link([address, C]) });

function warnings(...dumps) {
  const [merged, check] = [dumpOf({}), orderChecker(NOW)];
  return dumps.flatMap((later) => {
    const warning = check(merged, later);
    mergeInto(merged, later);
    return warning ?? [];
  });
}

Deno.test("an order that goes back in time is warned of", () => {
  assert.match(warnings(night(1), night(2)).join(), /\(its records of 1 router\)/);
  assert.match(warnings(night(1), night(2, B)).join(), /\(its topology\)/);
});

Deno.test("nights in order, shards, and an archive with its own last night are not", () => {
  assert.deepEqual(warnings(night(2), night(1)), []);
  assert.deepEqual(warnings(night(0), night(0.05, B)), []);
  const [archive, tonight] = [dumpOf({ [A]: ok([], failingSince(5)) }), dumpOf({ [A]: failed() })];
  assert.deepEqual([warnings(archive, tonight), warnings(tonight, archive)], [[], []]);
});

Deno.test("a time in the future is a warning of its own, and none about the order", () => {
  assert.match(futureWarning(night(-30), NOW), /in the future, up to 2027-01-19/);
  assert.equal(futureWarning(night(-0.001), NOW), undefined);
  assert.deepEqual(warnings(night(-30), night(0)), []);
});
