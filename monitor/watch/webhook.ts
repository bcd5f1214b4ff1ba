/** Sends a message to a webhook, as those of Slack, Mattermost and Rocket.Chat take it. */
import { Buffer } from "node:buffer";
import { request as http } from "node:http";
import { request as https } from "node:https";
import { codeOf, SpiderError } from "../../core/model/errors.ts";
import { toJson } from "../../core/text/format.ts";

const TIMEOUT_MS = 10_000;

/** An abort waits this long for the answer: a message that has arrived must not be sent again after a restart. */
const GRACE_MS = 3_000;

/** POSTs `body` as JSON. Rejects with a `SpiderError` that does not name the URL, which is a secret. */
export function postWebhook(
  url: URL,
  body: unknown,
  { signal }: { signal?: AbortSignal } = {},
): Promise<void> {
  const json = toJson(body);
  const headers = {
    "content-type": "application/json",
    "content-length": Buffer.byteLength(json),
    "user-agent": "olsr-spider",
  };
  return new Promise<void>((resolve, reject) => {
    const end = (failure?: string): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", onAbort);
      request.destroy();
      if (failure) reject(new SpiderError(`the webhook ${failure}`));
      else resolve();
    };
    let timer = setTimeout(() => end(`did not answer within ${TIMEOUT_MS / 1000} s`), TIMEOUT_MS);
    const onAbort = (): void => {
      clearTimeout(timer);
      timer = setTimeout(() => end("was interrupted"), GRACE_MS);
    };
    const request = (url.protocol === "https:" ? https : http)(
      url,
      { method: "POST", headers, agent: false },
      (reply) => {
        const { statusCode: status = 0 } = reply.on("error", () => {});
        end(status >= 200 && status < 300 ? undefined : `answered with status ${status}`);
      },
    );
    signal?.addEventListener("abort", onAbort);
    request.on("error", (error) => end(`cannot be reached (${codeOf(error) ?? "no connection"})`)).end(json);
  });
}
