/** Sends a message to a webhook, as those of Slack, Mattermost and Rocket.Chat take it. */
import { Buffer } from "node:buffer";
import { once } from "node:events";
import { request as http } from "node:http";
import { request as https } from "node:https";
import type { Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import { isIp, normaliseIp } from "../../core/model/address.ts";
import { codeOf, SpiderError } from "../../core/model/errors.ts";
import { trustedAuthorities } from "../../core/net/authorities.ts";
import { dial } from "../../core/net/dial.ts";
import { toJson } from "../../core/text/format.ts";

/** The webhook has refused the message for good: sending it again would not help. */
export class RefusedError extends SpiderError {}

const TIMEOUT_MS = 10_000;

/** An abort waits this long for the answer: a message that has arrived must not be sent again after a restart. */
const GRACE_MS = 3_000;

/** Of the statuses from 400 to 499, these ask for another try. */
const TRY_LATER = [408, 429];

/** By the error's code, since its message may name the host. The first that matches counts. */
const CERTIFICATE_FAULTS: [RegExp, string][] = [
  [/EXPIRED|NOT_YET_VALID/, "has expired or is not valid yet; renew it, or set this machine's clock"],
  [/ALTNAME|HOSTNAME/, "is for another host; put a name that it lists into the URL"],
  [
    /SELF_SIGNED|ISSUER|LEAF_SIGNATURE|UNTRUSTED/,
    "is not signed by a known authority; name the authority's PEM file in SSL_CERT_FILE",
  ],
  [/CERT|INVALID_CA|INVALID_PURPOSE/, "is not valid; have a new one issued"],
];

/** Resolves once the server's certificate is verified. */
async function secure(
  socket: Socket,
  { host, signal }: { host: string; signal: AbortSignal },
): Promise<Socket> {
  const { certificates: ca, problems } = trustedAuthorities();
  const secured = connectTls({ socket, host, servername: isIp(host) ? undefined : host, ca });
  try {
    await once(secured.on("error", () => {}), "secureConnect", { signal });
    return secured;
  } catch (error) {
    secured.destroy();
    const fault = CERTIFICATE_FAULTS.find(([codes]) => codes.test(codeOf(error) ?? ""))?.[1];
    throw fault ? new SpiderError([`the webhook's certificate ${fault}`, ...problems].join("; ")) : error;
  }
}

/** The status of the reply. */
async function post(url: URL, { json, signal }: { json: string; signal: AbortSignal }): Promise<number> {
  const isSecure = url.protocol === "https:";
  const host = normaliseIp(url.hostname) ?? url.hostname;
  const headers = {
    "host": url.host,
    "content-type": "application/json",
    "content-length": Buffer.byteLength(json),
    "user-agent": "olsr-spider",
  };
  const socket = await dial({ host, port: Number(url.port || (isSecure ? 443 : 80)) }, { signal });
  let stream = socket;
  try {
    if (isSecure) stream = await secure(socket, { host, signal });
    const request = (isSecure ? https : http)(url, {
      method: "POST",
      headers,
      createConnection: () => stream,
    });
    const [reply] = await once(request.on("error", () => {}).end(json), "response", { signal });
    return reply.on("error", () => {}).statusCode;
  } finally {
    stream.destroy();
    socket.destroy();
  }
}

/**
 * POSTs `body` as JSON. Rejects with a `SpiderError` that does not name the URL, which is a secret: with a
 * `RefusedError` if another try is of no use.
 */
export async function postWebhook(
  url: URL,
  body: unknown,
  { signal }: { signal?: AbortSignal } = {},
): Promise<void> {
  const json = toJson(body);
  const stop = new AbortController();
  const stopAfter = (ms: number, failure: string): ReturnType<typeof setTimeout> =>
    setTimeout(() => stop.abort(new SpiderError(`the webhook ${failure}`)), ms);
  const timers = [stopAfter(TIMEOUT_MS, `did not answer within ${TIMEOUT_MS / 1000} s`)];
  const onAbort = (): void => void timers.push(stopAfter(GRACE_MS, "was interrupted"));
  if (signal?.aborted) onAbort();
  signal?.addEventListener("abort", onAbort);
  const status = await post(url, { json, signal: stop.signal }).catch((error) => {
    stop.signal.throwIfAborted();
    if (error instanceof SpiderError) throw error;
    throw new SpiderError(`the webhook cannot be reached (${codeOf(error) ?? "no connection"})`);
  }).finally(() => {
    timers.forEach(clearTimeout);
    signal?.removeEventListener("abort", onAbort);
  });
  if (status >= 200 && status < 300) return;
  const isFinal = status >= 400 && status < 500 && !TRY_LATER.includes(status);
  throw new (isFinal ? RefusedError : SpiderError)(`the webhook answered with status ${status}`);
}
