import assert from "node:assert/strict";
import { lockDump } from "../../../core/dump/lock.ts";
import { scratch } from "../../helpers/command.ts";

Deno.test("a lock that shows no life is taken over, and its old holder notices", async () => {
  using dir = scratch();
  const suspended = await lockDump(dir.file("a.json"));
  const second = await lockDump(dir.file("a.json"), () => Promise.resolve());
  assert.equal(suspended.isHeld(), false);
  suspended.release();
  assert.equal(second.isHeld(), true);
  second.release();
  assert.deepEqual(dir.names(), []);
});
