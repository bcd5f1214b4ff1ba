import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { jsonDumpParts } from "../../core/dump/json.ts";
import { FIXTURES, FROM_SOURCE, scratch, spider, start, until } from "../helpers/command.ts";
import { BARN, FARM, HUB, MILL, night, TOWER } from "../helpers/histories.ts";
import { FAULTS, recorded, serve, txtinfo } from "../helpers/routers.ts";

const ROUTER = recorded("httpinfo-0.6.3");

/** A folder with three nights in `dumps/`, in the last of which the tower is gone, and a way to run commands there. */
function threeNights() {
  const dir = scratch();
  [night(0), night(1), night(2, { away: [TOWER, FARM, BARN] })].forEach((dump, n) =>
    dir.file(`dumps/${n}.json`, [...jsonDumpParts(dump)].join(""))
  );
  return { ...dir, run: (words: string) => spider(words.split(" "), { cwd: dir.path }) };
}

const states = ({ stdout }) => stdout.trimEnd().split("\n").map((line) => JSON.parse(line).state).join(" ");

Deno.test("history add makes a history of a folder, and adding it again changes no byte", async () => {
  using dir = threeNights();
  assert.match(
    (await dir.run("history add mesh.db dumps")).stderr,
    /^added 3 dumps to mesh.db; its crawls are from 2026-01-01T03:00:00Z to/,
  );
  const before = readFileSync(dir.file("mesh.db"));
  assert.match((await dir.run("history add mesh.db dumps")).stderr, /^added 0 dumps .*had 3 already/);
  assert.deepEqual([readFileSync(dir.file("mesh.db")), dir.names()], [before, ["dumps", "mesh.db"]]);

  assert.equal(
    (await dir.run("history events mesh.db barn")).stdout,
    `2026-01-03T03:00:00Z  went      ${BARN} (barn): behind ${TOWER} (tower)\n`,
  );
  const [first] = JSON.parse(
    (await dir.run("history events mesh.db --since 2026-01-03 --format json")).stdout,
  );
  assert.deepEqual(first, { time: "2026-01-03T03:00:00Z", event: "went", node: TOWER });
});

Deno.test("a history serves wherever a dump does, at its latest state or that of --at", async () => {
  using dir = threeNights();
  await dir.run("history add mesh.db dumps");
  assert.equal(states(await dir.run("export mesh.db -f jsonl")), "ok gone gone gone ok ok ok ok");
  await dir.run("parse -r mesh.db --at 2026-01-02 -o then.json");
  assert.equal(states(await dir.run("export then.json -f jsonl")), "ok ok ok ok ok ok ok ok");
  assert.equal((await dir.run("crawl -o mesh.db --dry-run")).stdout.split("\n").length - 1, 5);
  assert.match(
    (await dir.run("parse -r mesh.db -vv")).stdout,
    /^Gone: last in the topology at 2026-01-02T03:00:00Z$/m,
  );
  for (
    const [words, code, message] of [
      [
        "export mesh.db -f dot --at 2025-12-31",
        1,
        /mesh.db has no crawl until .* its first is of 2026-01-01/,
      ],
      ["export then.json -f dot --at 1d", 2, /then.json is no history/],
      ["export mesh.db -f dot --at 01/02/2026", 2, /Give a date/],
      ["history add then.json dumps", 1, /cannot write then.json: it is not a history/],
      ["history events missing.db", 1, /cannot read missing.db: no such file/],
      ["history prune mesh.db", 2, /--before TIME.*--thin/],
    ]
  ) {
    const result = await dir.run(words);
    assert.deepEqual([result.code, message.test(result.stderr)], [code, true], result.stderr);
  }
});

Deno.test("a file that is no dump costs only itself, and ff-spider's pickle is added", async () => {
  using dir = threeNights();
  dir.file("bad.json", '{"format":"olsr-spider","version":1,');
  const { code, stderr } = await dir.run(
    `history add mesh.db bad.json ${FIXTURES}/pickles/ff-spider-python2-protocol0.dump dumps/0.json`,
  );
  assert.equal(code, 1);
  assert.match(stderr, /cannot read bad.json[^]*added 2 dumps[^]*1 file could not be added/);
});

Deno.test("prune and forget say what they did", async () => {
  using dir = threeNights();
  await dir.run("history add mesh.db dumps");
  assert.match(
    (await dir.run("history prune mesh.db --before 2026-01-02 --thin")).stderr,
    /^deleted 1 crawl before .*\nthinned 0 readings/,
  );
  assert.equal((await dir.run("history forget mesh.db tower")).stderr, `forgot ${TOWER} (tower)\n`);
  assert.match((await dir.run("history events mesh.db tower")).stderr, /there is no router tower/);
});

Deno.test("history incidents lists an outage with its cause, for a router behind it too", async () => {
  using dir = threeNights();
  await dir.run("history add mesh.db dumps");
  const message = `${TOWER} (tower) is gone, and 2 routers behind it`;
  assert.equal(
    (await dir.run("history incidents mesh.db barn")).stdout,
    `2026-01-03T03:00:00Z  outage      open      ${message}\n`,
  );
  assert.deepEqual(JSON.parse((await dir.run("history incidents mesh.db --format json")).stdout), [{
    id: `outage-20260103T030000Z-${TOWER}`,
    kind: "outage",
    since: "2026-01-03T03:00:00Z",
    routers: [TOWER, FARM, BARN],
    heads: [TOWER],
    links: [[HUB, TOWER]],
    message,
  }]);
  assert.equal((await dir.run("history incidents mesh.db mill --format json")).stdout, "[]\n");
});

Deno.test("a dry run and a name that is not exact delete nothing, and a slip of the unit leaves a copy", async () => {
  using dir = threeNights();
  await dir.run("history add mesh.db dumps");
  const before = readFileSync(dir.file("mesh.db"));
  for (
    const [words, message] of [
      ["prune mesh.db --before 6m --dry-run", /^would delete 3 crawls .* it would save a copy first/],
      [
        "prune mesh.db --after 2026-01-02 --dry-run",
        /^would delete 1 crawl after .*: 2026-01-03T03:00:00Z\n/,
      ],
      ["forget mesh.db tower --dry-run", /^would forget 192.0.2.2 \(tower\)/],
      ["forget mesh.db Tower", /there is no router Tower; did you mean/],
      ["forget mesh.db tower.mesh", /there is no router tower.mesh/],
    ]
  ) assert.match((await dir.run(`history ${words}`)).stderr, message);
  assert.deepEqual(readFileSync(dir.file("mesh.db")), before);

  const [, copy] = /saved as (\S+)/.exec((await dir.run("history prune mesh.db --before 6m")).stderr);
  assert.equal(states(await dir.run(`export ${copy} -f jsonl`)), "ok gone gone gone ok ok ok ok");
});

Deno.test("a crawl from the future does not count, and prune --after takes it out", async () => {
  using dir = threeNights();
  dir.file("dumps/wrong.json", [...jsonDumpParts(night(36_500, { away: [MILL] }))].join(""));
  await dir.run("history add mesh.db dumps");
  const now = await dir.run("export mesh.db -f jsonl");
  assert.equal(states(now), "ok gone gone gone ok ok ok ok");
  assert.match(now.stderr, /future/);
  assert.match((await dir.run("history prune mesh.db --after 0s")).stderr, /^deleted 1 crawl/);
  assert.equal((await dir.run("export mesh.db -f jsonl")).stderr, "");
});

Deno.test("a crawl of another mesh is refused before any visit", async () => {
  await using mesh = await serve([ROUTER, ROUTER]);
  using dir = threeNights();
  await dir.run("history add mesh.db dumps");
  const { code, stderr } = await spider(["crawl", "-o", "-", ...mesh.ports, "--history", "mesh.db"], {
    cwd: dir.path,
    stdin: mesh.topology,
  });
  assert.deepEqual([code, mesh.stats.requests, dir.names()], [1, 0, ["dumps", "mesh.db"]]);
  assert.match(stderr, /another mesh.*--force/);
});

Deno.test("crawl --history writes no dump, and crawls at the same time take turns", async () => {
  await using mesh = await serve([ROUTER, ROUTER, ROUTER]);
  using dir = scratch();
  const crawl = (topology, ...flags) =>
    spider(["crawl", "-o", "-", ...mesh.ports, "--history", "mesh.db", ...flags], {
      cwd: dir.path,
      stdin: topology,
    });
  const results = await Promise.all([
    crawl(mesh.topology, "--shard", "1/2"),
    crawl(mesh.topology),
    crawl(mesh.topology),
  ]);
  assert.deepEqual(
    [results.map(({ code }) => code), dir.names()],
    [[0, 0, 0], ["mesh.db"]],
    results[0].stderr,
  );
  const { stderr } = await crawl(
    txtinfo(mesh.hosts.slice(0, 2).map(({ address }) => address)),
    "-d",
    "today.json",
  );
  assert.match(stderr, /events: went 1\nwrote today.json and mesh.db/);
});

Deno.test("after a kill or a full disk the history is whole, and --resume asks only the rest", async () => {
  let stalls = true;
  await using mesh = await serve([ROUTER, (request) => stalls ? FAULTS.stall() : ROUTER(request)]);
  using dir = threeNights();
  await dir.run("history add mesh.db dumps");
  const before = readFileSync(dir.file("mesh.db"));
  const words = [
    "crawl",
    "-o",
    dir.file("t", mesh.topology),
    ...mesh.ports,
    "-p",
    "1",
    "--force",
    "--history",
    "mesh.db",
  ];
  const { child, result } = start(words, { cwd: dir.path });
  await until(() => mesh.hosts[1].asked.length > 0);
  child.kill("SIGINT");
  assert.match((await result).stderr, /mesh.db.journal holds 1 finished node, and --resume/);

  stalls = false;
  // Room for the journal and for SQLite's index of its log, but not for the log.
  const program = [
    "sh",
    "-c",
    'trap "" XFSZ; ulimit -f 65; exec "$@"',
    "sh",
    ...FROM_SOURCE.toSpliced(2, 0, "--no-code-cache"),
  ];
  const full = await spider([...words, "--resume"], { cwd: dir.path, program });
  assert.match(full.stderr, /cannot write mesh.db: .*disk.*holds 2 finished nodes/);
  assert.deepEqual(readFileSync(dir.file("mesh.db")), before);

  const asked = mesh.stats.requests;
  assert.equal((await spider([...words, "--resume"], { cwd: dir.path })).code, 0);
  assert.deepEqual([mesh.stats.requests, dir.names()], [asked, ["dumps", "mesh.db", "t"]]);
  assert.match((await dir.run("export mesh.db -f jsonl")).stdout, /"id":"127.0.0.2","state":"ok"/);
});

Deno.test("--tz is the zone of typed and printed times, but not of JSON, and --until ends a list", async () => {
  using dir = threeNights();
  await dir.run("history add mesh.db dumps");
  const zone = "--tz America/New_York";
  assert.match(
    (await dir.run(`history incidents mesh.db --until 2026-01-02 ${zone}`)).stdout,
    /^2026-01-02T22:00:00-05:00 +outage/,
  );
  const none = await dir.run("history events mesh.db --until 2026-01-02");
  assert.deepEqual([none.stdout, none.stderr], ["", "no events in that time\n"]);
  assert.match(
    (await dir.run("show mesh.db tower --tz=Europe/Vienna")).stdout,
    /gone since 2026-01-03 04:00 CET/,
  );
  assert.match(
    (await dir.run(`check mesh.db --format json ${zone}`)).stdout,
    /last seen 2026-01-02 03:00 UTC/,
  );
  assert.match((await dir.run("list mesh.db --tz Mars")).stderr, /--tz names no zone/);
  assert.equal(
    (await dir.run("diff mesh.db --since 2026-01-01 --until 2026-01-02")).stderr,
    "no differences\n",
  );
  assert.equal(states(await dir.run("export mesh.db -f jsonl --hide-gone 1d")), "ok ok ok ok ok");
  assert.doesNotMatch((await dir.run("report mesh.db -o - --hide-gone 1d")).stdout, /"hostname":"tower"/);
  assert.match((await dir.run("report mesh.db -o -")).stdout, /"hostname":"tower"/);
});

Deno.test("list takes up, down and the table's headings, and says why routers are down", async () => {
  using dir = threeNights();
  await dir.run("history add mesh.db dumps");
  const { stdout } = await dir.run("list mesh.db --state down --sort NAME");
  assert.match(stdout, /WHY\n.* barn .* behind tower\n.* farm .* behind tower\n.* tower .*\n$/);
  assert.equal((await dir.run("list mesh.db gone --sort name")).stdout, stdout);
  assert.equal(
    (await dir.run("list mesh.db --state up --sort AVAIL --format csv")).stdout.split("\n").length,
    7,
  );
  assert.equal((await dir.run("list mesh.db nothing --format json")).stderr, "0 of 8 routers\n");
});
