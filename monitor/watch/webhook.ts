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
import { certificateFault, deliverWithin, RefusedError } from "./delivery.ts";

/** Of the statuses from 400 to 499, these ask for another try. */
const TRY_LATER = [408, 429];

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
    const fault = certificateFault(codeOf(error));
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
  const status = await deliverWithin((signal) => post(url, { json, signal }), {
    what: "the webhook",
    seconds: 10,
    signal,
  });
  if (status >= 200 && status < 300) return;
  const isFinal = status >= 400 && status < 500 && !TRY_LATER.includes(status);
  throw new (isFinal ? RefusedError : SpiderError)(`the webhook answered with status ${status}`);
}
