import assert from "node:assert/strict";
import { scratch, spider, start, until } from "../helpers/command.ts";
import { recorded, reply, serve, txtinfo } from "../helpers/routers.ts";

Deno.test("watch tells of a router that dies, shows a failed topology, and ends cleanly on SIGTERM", async () => {
  let topology;
  const router = recorded("httpinfo-0.6.3");
  await using net = await serve([
    router,
    router,
    router,
    () => topology ? reply(topology) : reply("", { status: 500 }),
    () => reply("ok"),
    null,
  ]);
  const [a, b, c, source, hook, free] = net.hosts;
  using dir = scratch();
  topology = txtinfo([a.address, b.address, c.address]);
  const { child, result } = start(
    [
      "watch",
      "-o",
      `${source.url}/all`,
      ...net.ports.slice(0, 6),
      "--history",
      "mesh.db",
      "--every",
      "1s",
      "--listen",
      free.target,
    ],
    { cwd: dir.path, env: { OLSR_SPIDER_NOTIFY: `${hook.url}/SECRET` } },
  );
  const get = (path) => fetch(`${free.url}/${path}`).then((answer) => answer.text(), () => "");
  try {
    await until(async () => (await get("healthz")).includes('"ok":true'));
    topology = txtinfo([a.address, b.address]);
    await until(() => hook.asked.length > 0);
    assert.ok((await get("metrics")).includes(`node_gone{node="${c.address}"} 1`));
    topology = undefined;
    await until(async () => /"topology":".*status 500/.test(await get("healthz")));
  } finally {
    child.kill("SIGTERM");
  }
  const { code, stderr } = await result;
  assert.deepEqual([code, dir.names(), hook.asked.length, a.asked.length], [0, ["mesh.db"], 1, 1]);
  assert.match(JSON.parse(hook.asked[0].body).text, /^127.0.0.3 is gone/);
  assert.match(
    stderr,
    /serving http:[^]*3 routers in the mesh[^]*127.0.0.3 is gone[^]*error: topology: [^]*stopped\n$/,
  );
  assert.match(stderr, /visiting 3 routers for the first time\n[^]*3 nodes: 3 read, 0 failed, after /);
  assert.doesNotMatch(stderr, /SECRET/);
});

Deno.test("--notify-test tells how each webhook took its message, and never its path", async () => {
  await using net = await serve([() => reply("ok"), () => reply("no", { status: 404 })]);
  const hooks = net.hosts.flatMap(({ url }) => ["--notify", `${url}/SECRET`]);
  assert.equal((await spider(["watch", "--notify-test", ...hooks.slice(0, 2)])).code, 0);
  assert.match(JSON.parse(net.hosts[0].asked[0].body).text, /test/);
  const { code, stderr } = await spider(["watch", "--notify-test", ...hooks]);
  assert.equal(code, 1);
  assert.match(stderr, /was taken\n.*status 404\n.*1 of 2 test messages did not arrive/);
  assert.doesNotMatch(stderr, /SECRET/);
});

Deno.test("a refused message is dropped and holds back no other, beside a pipe of names that nobody writes", async () => {
  let count = 5;
  const addresses = () => ["127.0.1.1", "127.0.1.2", "127.0.1.3", "127.0.1.4", "127.0.1.5"].slice(0, count);
  await using net = await serve([() => reply(txtinfo(addresses())), () => reply("", { status: 400 }), null]);
  const [source, hook, free] = net.hosts;
  using dir = scratch();
  await new Deno.Command("mkfifo", { args: [dir.file("latlon.js")] }).output();
  const words =
    `watch -o ${source.url}/all --history mesh.db --every 1s --exclude 127.0.1.0/24 --names latlon.js`;
  const { child, result } = start([...words.split(" "), "--listen", free.target, "--notify", hook.url], {
    cwd: dir.path,
  });
  try {
    await until(() =>
      fetch(`${free.url}/healthz`).then((answer) => answer.json(), () => ({})).then(({ ok }) => ok)
    );
    count = 4;
    await until(() => hook.asked.length === 1);
    count = 5;
    await until(() => hook.asked.length === 2);
  } finally {
    child.kill("SIGTERM");
  }
  assert.match((await result).stderr, /status 400, so its message is dropped/);
  assert.deepEqual(hook.asked.map(({ body }) => JSON.parse(body).text.split(" (")[0]), [
    "127.0.1.5 is gone",
    "127.0.1.5 is back",
  ]);
});

for (
  const [flags, message] of [
    ["-o t --every 5", /30s, 5m, 6h or 1d/],
    ["-o t --listen nowhere", /ADDRESS:PORT/],
    ["-o t --notify chat/SECRET", /^error: --notify takes a URL(?![^]*SECRET)/],
    ["-o -", /again and again/],
  ]
) {
  Deno.test(`watch ${flags} is refused before a history is made`, async () => {
    using dir = scratch();
    const { code, stderr } = await spider(["watch", "--history", "mesh.db", ...flags.split(" ")], {
      cwd: dir.path,
    });
    assert.deepEqual([code, dir.names()], [2, []]);
    assert.match(stderr, message);
  });
}
