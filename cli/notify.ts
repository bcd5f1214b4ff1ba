/** Who hears of incidents: the log of `watch`, and each webhook of `--notify`. */
import { createHash } from "node:crypto";
import process from "node:process";
import { causeOf, SpiderError, UsageError } from "../core/model/errors.ts";
import { plural } from "../core/text/format.ts";
import type { MeshWithPast } from "../monitor/past.ts";
import type { Audience } from "../monitor/watch/alerter.ts";
import { postWebhook, RefusedError } from "../monitor/watch/webhook.ts";
import { alertLines, alertMessage, type Message } from "../views/alerts.ts";
import { note } from "./output.ts";

/** Returns the webhooks of the flags, or else of the variable. Commander would repeat a bad value, and these hold secrets. */
export function webhooksOf(flags: string[] | undefined): URL[] {
  const texts = flags ?? process.env.OLSR_SPIDER_NOTIFY?.split(/\s+/) ?? [];
  return [...new Set(texts.filter(Boolean))].map((text) => {
    if (URL.canParse(text) && /^https?:$/.test(new URL(text).protocol)) return new URL(text);
    throw new UsageError("--notify takes a URL that starts with https:// or http://");
  });
}

/** Returns the log and the webhooks as audiences. `mesh` gives the mesh as it is now. */
export function audiencesFor(
  webhooks: URL[],
  { mesh, log, signal }: { mesh: () => MeshWithPast; log: (message: string) => void; signal: AbortSignal },
): Audience[] {
  const posting = webhooks.map((url): Audience => ({
    id: createHash("sha256").update(url.href).digest("hex").slice(0, 16),
    send: (alerts) =>
      postWebhook(url, alertMessage(alerts, mesh()), { signal }).catch((error) => {
        // To try again would hold back every later message too.
        if (!(error instanceof RefusedError)) throw error;
        log(`error: ${error.message}, so its message is dropped`);
      }),
  }));
  const logging: Audience = {
    id: posting[0] ? `log-${posting[0].id}` : "",
    send: (alerts) => Promise.resolve(alertLines(alerts, mesh()).forEach((line) => log(line))),
  };
  return [logging, ...posting];
}

/** Sends each webhook a test message, and says how that went. Throws a `SpiderError` if any has failed. */
export async function testWebhooks(webhooks: URL[]): Promise<void> {
  if (webhooks.length === 0) {
    throw new UsageError("--notify-test needs a webhook: give --notify URL, or set OLSR_SPIDER_NOTIFY");
  }
  const message: Message = {
    text: "This is a test of olsr-spider: its alerts arrive here",
    events: [],
    incidents: [],
  };
  const failures = await Promise.all(
    webhooks.map((url) => postWebhook(url, message).then(() => undefined, causeOf)),
  );
  webhooks.forEach(({ host }, index) => note(`${host}: ${failures[index] ?? "the test message was taken"}`));
  const failed = failures.filter(Boolean).length;
  if (failed > 0) {
    throw new SpiderError(`${failed} of ${plural(webhooks.length, "test message")} did not arrive`);
  }
}
