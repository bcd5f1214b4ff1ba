import assert from "node:assert/strict";
import { FIXTURES, scratch, spider } from "../helpers/command.ts";
import { recorded, serve } from "../helpers/routers.ts";

const SAMPLE = `${FIXTURES}/released/dump-1.json`;
const PICKLE = `${FIXTURES}/pickles/ff-spider-python2-protocol0.dump`;

const dumpOf = (nodes) => JSON.stringify({ format: "olsr-spider", version: 1, nodes });
const ok = (version: string) => ({
  status: "ok",
  time: "2026-12-01T05:00:00Z",
  firmware: { type: "Acme", version },
});

Deno.test("dumps merge in the order given, whichever way -r is spelled", async () => {
  using dir = scratch();
  const [a, c] = [
    dir.file("a", dumpOf({ "192.0.2.1": ok("a") })),
    dir.file("c", dumpOf({ "192.0.2.1": ok("c") })),
  ];
  const stdin = dumpOf({ "192.0.2.1": ok("b"), "192.0.2.2": ok("b") });
  const { stdout, stderr } = await spider([
    "parse",
    "--read",
    a,
    "-r",
    "-",
    "--read-pickle",
    c,
    "--verbose",
    "--debug",
  ], { stdin });
  assert.equal(stdout, "192.0.2.1      : Acme Version: c\n192.0.2.2      : Acme Version: b\n");
  assert.match(
    stderr,
    /merging standard input\n192\.0\.2\.1: overwriting Acme with Acme\n192\.0\.2\.2: new: Acme\n/,
  );
});

Deno.test("addresses are visited on their port, printed, and merged last", async () => {
  await using mesh = await serve([recorded("httpinfo-0.6.3"), null]);
  using dir = scratch();
  const earlier = dir.file("all.json", dumpOf({ "127.0.0.1": ok("old"), "127.0.0.2": ok("old") }));
  const { code, stdout } = await spider([
    "parse",
    "127.0.0.1",
    mesh.hosts[1].target,
    "-p",
    `${mesh.hosts[0].port}`,
    "-r",
    earlier,
    "-o",
    earlier,
  ]);
  assert.equal(code, 0);
  assert.match(
    stdout,
    /^OLSR Version: 0\.6\.3[^]*Inet4 \(192\.0\.2\.71[^]*\n127\.0\.0\.2 .*connection refused/,
  );
  const { nodes } = dir.json("all.json");
  assert.equal(nodes["127.0.0.1"].firmware.type, "OLSR");
  assert.deepEqual([nodes["127.0.0.2"].firmware.version, nodes["127.0.0.2"].lastError.kind], [
    "old",
    "unreachable",
  ]);
});

Deno.test("JSON and pickles mix, and a trip through a pickle loses nothing", async () => {
  using dir = scratch();
  const inputs = ["parse", "-r", PICKLE, "-r", SAMPLE];
  await spider([...inputs, "--output-pickle", dir.file("all"), "--output", dir.file("plain")]);
  assert.equal(Deno.readFileSync(dir.file("all"))[0], 0x80);
  const { stdout } = await spider(["parse", "-r", "/dev/stdin", "-o", "-"], {
    stdin: Deno.readFileSync(dir.file("all")),
  });
  assert.deepEqual(JSON.parse(stdout), dir.json("plain"));
  assert.ok("192.0.2.1" in dir.json("plain").nodes && "192.0.2.60" in dir.json("plain").nodes);
});

Deno.test("the CSVs go to a file or to standard output, and --public-only leaves out a LAN", async () => {
  using dir = scratch();
  const { stdout } = await spider([
    "parse",
    "-r",
    SAMPLE,
    "--version-statistics",
    dir.file("v.csv"),
    "--interface-info",
    "-",
  ]);
  assert.match(
    Deno.readTextFileSync(dir.file("v.csv")),
    /^timestamp;address;type;version\r\n.*;192\.0\.2\.12;Backfire;/,
  );
  assert.match(stdout, /;10\.0\.60\.1;/);
  const view = await spider(["parse", "-r", SAMPLE, "-I", "-", "--public-only"]);
  assert.deepEqual([view.stdout.includes("10.0.60.1"), view.stdout.includes(";192.0.2.60;;")], [false, true]);
});

Deno.test("--local reads a folder of saved pages, named after the address", async () => {
  using dir = scratch();
  const source = `${FIXTURES}/nodes/freifunk-broadcom`;
  for (const { path, file } of JSON.parse(Deno.readTextFileSync(`${source}/node.json`)).pages) {
    dir.file(`192.0.2.60${path === "/" ? "/index.html" : path}`, Deno.readFileSync(`${source}/${file}`));
  }
  const { stdout } = await spider(["parse", "--local", dir.file("192.0.2.60"), "-o", "-"]);
  assert.equal(JSON.parse(stdout).nodes["192.0.2.60"].hostname, "brunnenmarkt");
  assert.match((await spider(["parse", "-l", dir.path])).stderr, /it has no index\.html/);
});

Deno.test("recording a router that is down keeps its earlier pages", async () => {
  await using mesh = await serve([recorded("httpinfo-0.6.3")]);
  using dir = scratch();
  const args = ["parse", mesh.hosts[0].target, "--record", dir.path];
  await spider(args);
  await mesh.hosts[0].close();
  await spider(args);
  assert.deepEqual(dir.json("127.0.0.1/node.json").pages, []);
  assert.match(
    Deno.readTextFileSync(dir.file(`127.0.0.1/${dir.json("127.0.0.1/node.json.old").pages[0].file}`)),
    /httpinfo/,
  );
});

Deno.test("a damaged input is named, and no output is touched", async () => {
  using dir = scratch();
  const cut = dir.file("cut.dump", Deno.readFileSync(PICKLE).subarray(0, 500));
  const { code, stderr } = await spider([
    "parse",
    "-r",
    SAMPLE,
    "-r",
    cut,
    "-o",
    dir.file("out.json", "earlier"),
    "-V",
    dir.file("v"),
  ]);
  assert.equal(code, 1);
  assert.match(stderr, /^error: cannot read .*cut\.dump: [^\n]*\n$/);
  assert.deepEqual([Deno.readTextFileSync(dir.file("out.json")), dir.names()], ["earlier", [
    "cut.dump",
    "out.json",
  ]]);
});

Deno.test("wrong usage says what was meant", async () => {
  using dir = scratch();
  dir.file("a.json", dumpOf({}));
  const cases = [
    [[], /give addresses to visit, or dumps to read/],
    [["a.json"], /to read a dump use -r/],
    [["127.1"], /is not an address/],
    [["-r", "a.json", "-V", "a.json"], /would replace its own input/],
    [["-r", "a.json", "-o", "z", "-V", "./z"], /two results would be written/],
    [["-r", "a.json", "-o", "-", "-v"], /cannot share it/],
    [["-r", "a.json", "--fetch", "/x"], /give --record too/],
  ];
  for (const [words, message] of cases) {
    const { code, stderr } = await spider(["parse", ...words], { cwd: dir.path });
    assert.equal(code, 2);
    assert.match(stderr, message);
  }
});
