import assert from "node:assert/strict";
import { NodeError } from "../../../core/model/errors.ts";
import { readRecording } from "../../../core/recording/format.ts";
import { Recorder } from "../../../core/recording/record.ts";
import { scratch } from "../../helpers/command.ts";

const TARGET = { address: "192.0.2.1" };
const request = (path) => ({ path, port: 80, method: "GET" });
const page = (path, text, status = 200, more = {}) => ({
  request: request(path),
  reply: { status, headers: new Map(), body: new TextEncoder().encode(text), ...more },
});
const silence = (path) => ({ request: request(path), failure: new NodeError("timeout", "no reply") });
const GOOD = [page("/", "start"), page("/status", "facts")];

function folder() {
  const dir = scratch();
  const at = (name) => dir.file(`192.0.2.1/${name}`);
  return {
    ...dir,
    /** One run, with these visits. */
    record(...visits) {
      const recorder = new Recorder(dir.path, {});
      for (const [exchanges, read] of visits) recorder.save(TARGET, exchanges, { read });
    },
    texts: (list) => dir.json(`192.0.2.1/${list}`).pages.map(({ file }) => Deno.readTextFileSync(at(file))),
    files: () => Array.from(Deno.readDirSync(at("")), ({ name }) => name).sort(),
  };
}

const BAD_DAYS = {
  "no reply": [[silence("/")], false],
  "status 500": [[page("/", "oops", 500)], false],
  "a page that no plugin knows": [[page("/", "upgrading")], false],
  "a read that lost a page": [[page("/", "start"), silence("/status")], true],
  "a read with a page cut short": [[page("/", "st", 200, { truncated: true })], true],
};

for (const [name, visit] of Object.entries(BAD_DAYS)) {
  Deno.test(`good pages outlast ${name}, until the router is read again`, () => {
    using dir = folder();
    dir.record([GOOD, true]);
    dir.record(visit);
    const files = dir.files();
    dir.record(visit);
    assert.deepEqual([dir.texts("node.json.old"), dir.files()], [["start", "facts"], files]);
    dir.record([[page("/", "new")], true]);
    assert.deepEqual([dir.texts("node.json"), dir.files()], [["new"], ["001-index.txt", "node.json"]]);
  });
}

Deno.test("of the recordings of a router that is never read, the fullest is kept", () => {
  using dir = folder();
  for (const exchanges of [[page("/", "a")], GOOD, [silence("/")], [page("/", "oops", 500)], []]) {
    dir.record([exchanges, false]);
  }
  assert.deepEqual(dir.texts("node.json.old"), ["start", "facts"]);
});

Deno.test("a failed visit after the topology's costs neither that one's pages nor the last run's", () => {
  using dir = folder();
  dir.record([GOOD, true]);
  dir.record([[page("/", "today"), page("/links", "links")], false], [[page("/", "oops", 500)], false]);
  assert.deepEqual([dir.texts("node.json"), dir.texts("node.json.old")], [["today", "links"], [
    "start",
    "facts",
  ]]);
});

Deno.test("each of many visits in one run gets files of its own, and leaves none behind", () => {
  using dir = folder();
  dir.record(
    [[page("/", "1"), page("/a?", "a")], true],
    [[page("/", "2"), page("/a!", "b")], true],
    [[page("/", "3"), page("/a*", "c")], true],
    [[page("/a~", "d"), page("/a$", "e")], true],
  );
  assert.deepEqual(dir.texts("node.json"), ["a", "b", "3", "c", "d", "e"]);
  assert.equal(dir.files().length, readRecording(dir.file("192.0.2.1")).pages.length + 1);
});
