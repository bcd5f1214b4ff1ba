import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { FIXTURES, scratch, start } from "../helpers/command.ts";
import { browserTest, chosen, refresh, textsOf } from "./report_page.ts";
import { tileServer } from "./tile_server.ts";

/** The demo's karmeliterplatz, and the two routers behind it. */
const DEAD = /192\.0\.2\.6[234]\b/;

async function until<T>(what: string, look: () => Promise<T> | T): Promise<T> {
  for (let tries = 0; tries < 300; tries++, await sleep(200)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`waited in vain for ${what}`);
}

function freePort(): number {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

browserTest("a router dies, and the open page, the metrics and the webhook all say so", async (open) => {
  using dir = scratch();
  await using tiles = tileServer();
  const posts: string[] = [];
  await using webhook = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    posts.push((await request.json()).text);
    return new Response("ok");
  });
  const lines = Deno.readTextFileSync(`${FIXTURES}/demo/topology.txt`).split("\n");
  const setTopology = (kept: string[]) =>
    Deno.renameSync(dir.file("next.txt", kept.join("\n")), dir.file("topology.txt"));
  setTopology(lines);
  const port = freePort();
  const origin = `http://127.0.0.1:${port}`;
  const { child, result } = start([
    ...[
      "watch",
      "-o",
      "topology.txt",
      "--replay",
      `${FIXTURES}/nodes`,
      "--history",
      "mesh.db",
      "--every",
      "1s",
    ],
    ...["--listen", String(port), "--notify", `http://127.0.0.1:${webhook.addr.port}/`, "--tiles", tiles.url],
  ], { cwd: dir.path });
  const get = (path: string) => fetch(origin + path).then((reply) => reply.text(), () => "");
  const goneCount = async () => /^olsr_spider_nodes\{state="gone"\} (\d+)$/m.exec(await get("/metrics"))?.[1];
  try {
    await until("the first round", async () => (await get("/healthz")).includes('"ok":true'));
    assert.equal(await goneCount(), "0");
    await open(
      { url: `${origin}/`, origins: [origin, tiles.origin], hash: "#node=karmeliterplatz" },
      async (page) => {
        const shows = (state: string) =>
          until(`the state ${state}`, async () => {
            await refresh(page);
            return (await textsOf(page, "#details dd"))[0] === state;
          });
        await shows("Up");
        await page.locator(".leaflet-tile-loaded").first().waitFor();

        setTopology(lines.filter((line) => !DEAD.test(line)));
        await shows("Gone");
        assert.equal(await chosen(page), "karmeliterplatz");
        assert.deepEqual(await page.locator("#down b").allTextContents(), [
          "karmeliterplatz is gone, and 2 routers behind it",
        ]);
        assert.equal(await page.title(), "(3 down) Mesh report");
        assert.equal(await goneCount(), "3");
        assert.match(
          await until("the alert", () => posts[0]),
          /karmeliterplatz.* is gone, and 2 routers behind it/,
        );

        setTopology(lines);
        await shows("Up");
        await page.getByText("karmeliterplatz was gone once").waitFor();
        assert.match(await until("the second alert", () => posts[1]), /karmeliterplatz.* back/);
        assert.equal(await page.title(), "Mesh report");
        assert.match(
          (await textsOf(page, "#availability tbody tr")).join(),
          /karmeliterplatz \d\d?(\.\d)?% 1 outage/,
        );
        await page.locator("#lanes").getByRole("link", { name: "karmeliterplatz is gone" }).click();
        await page.getByText("As it was at").waitFor();
        assert.match((await textsOf(page, "#legend"))[0], /Gone \(3\)/);
      },
    );
  } finally {
    child.kill("SIGTERM");
    await result;
  }
  assert.equal(posts.length, 2);
});
