/** A mail server on loopback, and a certificate for it or for a webhook. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";
import { scratch, spider } from "./command.ts";

/** Makes an authority in a scratch folder, as `ca.pem`, and returns the key and the certificate that it has issued for 127.0.0.1. */
export function certify(dir) {
  const request = (more) =>
    execFileSync("openssl", `req -x509 -newkey rsa:2048 -nodes -days 1 ${more}`.split(" "), {
      cwd: dir.path,
      stdio: "ignore",
    });
  request("-subj /CN=Club -keyout ca.key -out ca.pem");
  request(
    "-subj /CN=chat -keyout key.pem -out cert.pem -CA ca.pem -CAkey ca.key " +
      "-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE",
  );
  return { key: readFileSync(dir.file("key.pem")), cert: readFileSync(dir.file("cert.pem")) };
}

/** Takes the login `mesh` with `p@ss`, and refuses mail for `nobody@`. `options` are those of smtp-server. */
export async function mailServer(options = {}) {
  const mails = [];
  const refusal = (responseCode) => Object.assign(new Error("no"), { responseCode });
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    closeTimeout: 50,
    onAuth: ({ username, password }, _, done) =>
      password === "p@ss" ? done(null, { user: username }) : done(refusal(535)),
    onRcptTo: ({ address }, _, done) => done(address.startsWith("nobody@") ? refusal(550) : undefined),
    async onData(stream, { envelope, secure, user }, done) {
      mails.push({
        to: envelope.rcptTo.map(({ address }) => address).join(),
        secure,
        user,
        text: await text(stream),
      });
      done();
    },
    ...options,
  }).on("error", () => {});
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    mails,
    host: `127.0.0.1:${server.server.address().port}`,
    [Symbol.asyncDispose]: () => new Promise((resolve) => server.close(resolve)),
  };
}

/** Has `--notify-test` send mail in each way, as the program of `options`. */
export async function checkMail(options = {}) {
  using dir = scratch();
  const certificate = certify(dir);
  await using starttls = await mailServer(certificate);
  await using tls = await mailServer({ ...certificate, secure: true });
  const attempt = async (smtp, { to = "ann@example.org", ca = dir.file("ca.pem") } = {}) => {
    const words = `watch --notify-test --notify mailto:${to} --mail-from mesh@example.org`.split(" ");
    const env = { ...options.env, OLSR_SPIDER_SMTP: smtp, SSL_CERT_FILE: ca, NODE_EXTRA_CA_CERTS: "" };
    return (await spider(words, { ...options, env })).stderr.split("\n")[0].replace(`${to}: `, "");
  };
  const taken = "the test message was taken";
  assert.deepEqual([
    await attempt(`smtp://${starttls.host}`),
    await attempt(`smtp://mesh:p%40ss@${starttls.host}`),
    await attempt(`smtps://mesh:p%40ss@${tls.host}`),
    await attempt(`smtp://mesh:wrong@${starttls.host}`),
    await attempt(`smtp://${starttls.host}`, { to: "nobody@example.org" }),
    await attempt(`smtp://mesh:p%40ss@${starttls.host}`, { ca: "" }),
  ], [
    taken,
    taken,
    taken,
    "the mail server wants another login (535)",
    "the mail server answered RCPT TO with 550",
    "the mail server's certificate is not signed by a known authority; name the authority's PEM file in SSL_CERT_FILE",
  ]);
  assert.deepEqual([...starttls.mails, ...tls.mails].map(({ secure, user }) => [!!secure, user || ""]), [
    [false, ""],
    [true, "mesh"],
    [true, "mesh"],
  ]);
}
