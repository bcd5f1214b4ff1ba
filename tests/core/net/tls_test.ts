import assert from "node:assert/strict";
import { Visit } from "../../../core/crawl/visit.ts";
import { redirect, reply, serve } from "../../helpers/routers.ts";
import { CAN_SERVE_TLS, serveTls } from "../../helpers/tls.ts";
import { visitOptions } from "../../helpers/visits.ts";

/** Gets two pages from a router whose plain port redirects to HTTPS on `port`. */
async function throughRedirect(port: number) {
  await using mesh = await serve([({ path }) => redirect(`https://127.0.0.1:${port}${path}`, 307)]);
  const work = async ({ node }) => [(await node.get("/")).text, (await node.get("/status")).text];
  const texts = await Visit.run(mesh.hosts[0], { ...visitOptions(), work });
  assert.equal(mesh.stats.requests, 1, "after the first redirect, requests go straight to HTTPS");
  return texts;
}

const SERVERS = [
  { bits: 2048, maxVersion: "TLSv1.3" },
  { bits: 2048, maxVersion: "TLSv1" },
  { bits: 1024, maxVersion: "TLSv1", ciphers: "AES128-SHA" },
  { bits: 1024, maxVersion: "TLSv1", ciphers: "ECDHE-RSA-AES256-SHA" },
  { bits: 1024, maxVersion: "TLSv1.1", ciphers: "AES256-SHA", requestCert: true, rejectUnauthorized: false },
  { bits: 1024, maxVersion: "TLSv1.2" },
  { bits: 1024, maxVersion: "TLSv1.2", ciphers: "AES128-GCM-SHA256" },
  { bits: 2048, maxVersion: "TLSv1.2", ciphers: "AES256-SHA256" },
];

for (const options of SERVERS) {
  const { bits, maxVersion, ciphers = "its own choice of cipher" } = options;
  Deno.test(
    `a router with ${maxVersion}, RSA-${bits} and ${ciphers} is read`,
    { ignore: !CAN_SERVE_TLS },
    async () => {
      await using server = await serveTls(options);
      const filler = "x".repeat(40_000);
      assert.deepEqual(await throughRedirect(server.port), [
        `${maxVersion} / ${filler}`,
        `${maxVersion} /status ${filler}`,
      ]);
    },
  );
}

Deno.test(
  "a router with no cipher in common fails with an error that names TLS",
  { ignore: !CAN_SERVE_TLS },
  async () => {
    await using server = await serveTls({ maxVersion: "TLSv1", ciphers: "CAMELLIA128-SHA" });
    await assert.rejects(throughRedirect(server.port), {
      kind: "http",
      message: /TLS handshake on port \d+ failed: no cipher in common/,
    });
  },
);

Deno.test("a port that speaks no TLS fails with an error that names TLS", async () => {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const serving = (async () => {
    for await (using connection of listener) {
      await connection.read(new Uint8Array(4096));
      await connection.write(reply("", { status: 400 }));
    }
  })();
  await assert.rejects(throughRedirect(listener.addr.port), {
    kind: "http",
    message: /TLS .* does not speak TLS/,
  });
  listener.close();
  await serving;
});
