import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { writeOutput } from "../../../core/system/files.ts";
import { readInput } from "../../../core/system/input.ts";
import { scratch } from "../../helpers/command.ts";

Deno.test("a file is refused by its size after unpacking", async () => {
  using dir = scratch();
  await assert.rejects(
    readInput(dir.file("a", new Uint8Array(2048)), 1024),
    /a: it is larger than the limit of 1 KiB/,
  );
  await assert.rejects(readInput(dir.file("b", gzipSync(new Uint8Array(2048))), 1024), /limit of 1 KiB/);
  await assert.rejects(
    readInput(dir.file("c", gzipSync("text").subarray(0, 14)), 1024),
    /gzip data is damaged or cut off/,
  );
});

Deno.test("a write that fails half way leaves the earlier file, and nothing beside it", () => {
  using dir = scratch();
  const path = dir.file("dump", "earlier");
  function* failing() {
    yield "half";
    throw Object.assign(new Error("write"), { code: "ENOSPC" });
  }
  assert.throws(() => writeOutput(path, failing()), /cannot write .*dump: no space left on the disk/);
  assert.equal(Deno.readTextFileSync(path), "earlier");
  assert.deepEqual(dir.names(), ["dump"]);
});

Deno.test("a write keeps the file's mode, and goes through a link", () => {
  using dir = scratch();
  Deno.chmodSync(dir.file("dump", "earlier"), 0o664);
  Deno.symlinkSync("dump", dir.file("latest"));
  writeOutput(dir.file("latest"), "later");
  assert.equal(Deno.readTextFileSync(dir.file("dump")), "later");
  assert.equal(Deno.statSync(dir.file("dump")).mode & 0o777, 0o664);
});

Deno.test("a write goes through a dangling link, and refuses a circle of links", () => {
  using dir = scratch();
  Deno.symlinkSync("new", dir.file("latest"));
  writeOutput(dir.file("latest"), "first");
  assert.equal(Deno.readTextFileSync(dir.file("new")), "first");
  Deno.symlinkSync("circle", dir.file("circle"));
  assert.throws(() => writeOutput(dir.file("circle"), ""), /go round in a circle/);
});

Deno.test("a write by root keeps the file's owner", { ignore: Deno.uid() !== 0 }, () => {
  using dir = scratch();
  Deno.chownSync(dir.file("dump", "earlier"), 1234, 2345);
  writeOutput(dir.file("dump"), "later");
  const { uid, gid } = Deno.statSync(dir.file("dump"));
  assert.deepEqual([uid, gid], [1234, 2345]);
});

Deno.test("a large file is judged by its first bytes, packed or not", async () => {
  using dir = scratch();
  const bytes = new Uint8Array(9 << 20).fill(65);
  for (const path of [dir.file("plain", bytes), dir.file("packed", gzipSync(bytes))]) {
    const limitOf = (limit) => (head) => (assert.deepEqual([head.length, head[0]], [16384, 65]), limit);
    await assert.rejects(readInput(path, { limit: 1e9, limitOf: limitOf(8 << 20) }), /limit of 8 MiB/);
    assert.equal((await readInput(path, { limit: 1e9, limitOf: limitOf(9 << 20) })).length, bytes.length);
  }
});
