import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { rootCertificates } from "node:tls";
import { SpiderError } from "../../../core/model/errors.ts";
import { trustedAuthorities } from "../../../core/net/authorities.ts";
import { RefusedError } from "../../../monitor/watch/delivery.ts";
import { postWebhook } from "../../../monitor/watch/webhook.ts";
import { isInstalled, ROOT, scratch, spider } from "../../helpers/command.ts";
import { certify } from "../../helpers/mail.ts";
import { reply, serve } from "../../helpers/routers.ts";

Deno.test("only a status from 400 to 499, but for 408 and 429, is a refusal for good", async () => {
  await using hooks = await serve([({ path }) => reply("", { status: Number(path.slice(1)) })]);
  const refused = [];
  for (const status of [302, 400, 404, 408, 429, 499, 500]) {
    const error = await postWebhook(new URL(`${hooks.hosts[0].url}/${status}`), {}).catch((error) => error);
    assert.ok(error instanceof SpiderError);
    assert.equal(error.message, `the webhook answered with status ${status}`);
    if (error instanceof RefusedError) refused.push(status);
  }
  assert.deepEqual(refused, [400, 404, 499]);
});

Deno.test("a webhook is given the host, query and login of its URL", async () => {
  await using hooks = await serve([() => reply("")]);
  const [{ port, asked }] = hooks.hosts;
  await postWebhook(new URL(`http://ann:pw@localhost:${port}/hook?token=1`), { text: "up" });
  assert.deepEqual([asked[0].path, asked[0].body], ["/hook?token=1", '{"text":"up"}']);
  assert.match(asked[0].text, new RegExp(`^host: localhost:${port}\r$`, "im"));
  assert.match(asked[0].text, /^authorization: Basic YW5uOnB3\r$/im);
});

Deno.test("the public authorities are trusted", () => {
  const trusted = new Set(trustedAuthorities().certificates);
  assert.ok(rootCertificates.length > 100 && rootCertificates.every((root) => trusted.has(root)));
});

/** Posts from a process of its own, which has only these variables, and gives the failure or "sent". */
async function postWith(url, variables) {
  const code = `import { postWebhook } from ${JSON.stringify(`${ROOT}monitor/watch/webhook.ts`)};
    console.log(await postWebhook(new URL(Deno.args[0]), {}).then(() => "sent", (error) => error.message));`;
  const program = [Deno.execPath(), "eval", "--config", `${ROOT}deno.json`, code];
  const env = { SSL_CERT_FILE: "", NODE_EXTRA_CA_CERTS: "", ...variables };
  return (await spider([url], { program, env })).stdout.trim();
}

Deno.test("a private authority is trusted once it is named, for the hosts it vouches for", {
  ignore: !isInstalled("openssl"),
}, async () => {
  using dir = scratch();
  let posts = 0;
  await using server = createServer(certify(dir), (_, answer) => answer.end(void posts++));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `https://127.0.0.1:${server.address().port}/SECRET`;
  const [ca, none] = [dir.file("ca.pem"), dir.file("none.pem")];
  const damaged = dir.file(
    "damaged.pem",
    `-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n${readFileSync(ca)}`,
  );
  const unknown = "the webhook's certificate is not signed by a known authority; " +
    "name the authority's PEM file in SSL_CERT_FILE";
  assert.deepEqual(
    await Promise.all([
      postWith(url, { SSL_CERT_FILE: ca }),
      postWith(url, { NODE_EXTRA_CA_CERTS: ca, SSL_CERT_FILE: none }),
      postWith(url, { SSL_CERT_FILE: damaged }),
      postWith(url, {}),
      postWith(url, { SSL_CERT_FILE: none }),
      postWith(url.replace("127.0.0.1", "localhost"), { SSL_CERT_FILE: ca }),
    ]),
    [
      "sent",
      "sent",
      "sent",
      unknown,
      `${unknown}; SSL_CERT_FILE names ${none}: no such file or folder`,
      "the webhook's certificate is for another host; put a name that it lists into the URL",
    ],
  );
  assert.equal(posts, 3);
});

Deno.test("a stop does not cut off a message that is under way", async () => {
  const controller = new AbortController();
  await using hooks = await serve([() => (controller.abort(), reply("ok"))]);
  await assert.doesNotReject(postWebhook(new URL(hooks.hosts[0].url), {}, controller));
});

Deno.test("a webhook gets JSON, and its failure does not name the URL", async () => {
  await using hooks = await serve([() => reply("ok"), () => reply("", { status: 500 }), null]);
  const [good, bad, dead] = hooks.hosts.map(({ url }) => () =>
    postWebhook(new URL(`${url}/SECRET`), { text: "ä" })
  );
  await good();
  assert.equal(Buffer.from(hooks.hosts[0].asked[0].body, "latin1").toString(), '{"text":"ä"}');
  await assert.rejects(bad, { message: "the webhook answered with status 500" });
  await assert.rejects(dead, { message: "the webhook cannot be reached (ECONNREFUSED)" });
});
