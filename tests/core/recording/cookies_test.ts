import assert from "node:assert/strict";
import { readNode } from "../../../core/crawl/read_node.ts";
import { readRecording } from "../../../core/recording/format.ts";
import { Recorder } from "../../../core/recording/record.ts";
import { replayNetwork } from "../../../core/recording/replay.ts";
import { scratch } from "../../helpers/command.ts";

/** Records `router` as `read` visits it, and checks that the replay gives the same. Gives the host name and all that was saved. */
async function roundTrip(router, read) {
  using dir = scratch();
  const plugin = {
    name: "acme",
    claims: () => true,
    read: async (node) => ({ firmware: { type: "Acme" }, hostname: await read(node) }),
  };
  const visit = (options) =>
    readNode({ address: "192.0.2.1" }, { plugins: [plugin], timeout: 60, ...options });
  const recorder = new Recorder(dir.path, {});
  const live = await visit({
    record: recorder.save.bind(recorder),
    network: () => (request) => {
      const { status = 200, text = "", ...headers } = router(request);
      return Promise.resolve({
        status,
        headers: new Map(Object.entries(headers)),
        body: new TextEncoder().encode(text),
      });
    },
  });
  const folder = dir.file("192.0.2.1");
  const replayed = await visit({ network: replayNetwork([readRecording(folder)]) });
  assert.deepEqual({ ...replayed, time: "" }, { ...live, time: "" });
  const saved = Array.from(
    Deno.readDirSync(folder),
    ({ name }) => name + Deno.readTextFileSync(`${folder}/${name}`),
  );
  return { hostname: live.hostname, saved: saved.join("\n") };
}

const cookieOf = (page, name) => new RegExp(`${name}="?([^;,"]+)`).exec(page.headers.get("set-cookie"))[1];

for (const secret of ["3f9a0c7be1d24468a5c3f9a0c7be1d24", "topsecret", "q+Zr/8w==", "a%2Fb7Kq", "zq7"]) {
  Deno.test(`the session ${secret} is replayed from a header, a path and a body, and never saved`, async () => {
    const { hostname, saved } = await roundTrip(({ path, headers, body }) => {
      if (path === "/login") {
        return { "set-cookie": `lang=en; Expires=Wed, 21 Oct 2099 07:28:00 GMT, sid=${secret}; HttpOnly` };
      }
      const sent = [headers?.Cookie, decodeURIComponent(path), body].join();
      return sent.includes(secret) ? { text: path.slice(1, 2) } : { status: 403, text: "-" };
    }, async (node) => {
      const before = await node.get("/a");
      const login = await node.post("/login", "user=guest");
      const sid = cookieOf(login, "sid");
      const pages = [
        before,
        await node.get("/a", { headers: { Cookie: `sid=${sid}` } }),
        await node.get(`/b?s=${sid.includes("%") ? sid.replace("%", "%25") : encodeURIComponent(sid)}`),
        await node.post("/c", { sid }),
      ];
      return pages.map(({ text }) => text).join("") + cookieOf(login, "lang");
    });
    assert.equal(hostname, "-abcen");
    for (const part of secret.split(/\W/).filter((part) => part.length > 2)) {
      assert.ok(!saved.includes(part), saved);
    }
  });
}

Deno.test("a session that a redirect and a page repeat is hidden there too, in its own shape", async () => {
  const secret = "3f9a0c7be1d24468";
  const { hostname, saved } = await roundTrip(
    ({ path }) =>
      ({
        "/": { status: 302, location: `/${secret}/home`, "set-cookie": `acme="${secret}"` },
        [`/${secret}/home`]: { text: `var token = "${secret}";` },
        [`/name?${secret}`]: { text: "roof" },
      })[path],
    async (node) => (await node.require(`/name?${/[\da-f]{16}/.exec((await node.get("/")).text)}`)).text,
  );
  assert.deepEqual([hostname, saved.includes(secret)], ["roof", false]);
});

Deno.test("a cookie that is a setting changes no page, and no path that happens to hold it", async () => {
  const { hostname } = await roundTrip(
    ({ path }) => path === "/" ? { "set-cookie": "theme=freifunk" } : { text: "freifunk-roof" },
    async (node) => (await node.get("/"), (await node.require("/freifunk/status")).text),
  );
  assert.equal(hostname, "freifunk-roof");
});

Deno.test("a page that is asked for with one cookie and then the next is replayed in that order", async () => {
  const { hostname } = await roundTrip(
    ({ headers }) =>
      headers?.Cookie === "sid=second2"
        ? { text: "roof" }
        : { "set-cookie": headers ? "sid=second2" : "sid=first1" },
    async (node) => {
      let page = await node.get("/");
      for (const _ of [1, 2]) {
        page = await node.get("/", { headers: { Cookie: `sid=${cookieOf(page, "sid")}` } });
      }
      return page.text;
    },
  );
  assert.equal(hostname, "roof");
});
