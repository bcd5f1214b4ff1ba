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
  assert.doesNotMatch(stderr, /SECRET/);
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
