/** Who hears of incidents: the log of `watch`, each receiver of `--notify`, and the register's owners. */
import process from "node:process";
import type { Register } from "../core/mesh/register.ts";
import { causeOf, SpiderError, UsageError } from "../core/model/errors.ts";
import { mailboxOf, normaliseReceiver } from "../core/model/receiver.ts";
import { plural } from "../core/text/format.ts";
import { audienceId } from "../monitor/history/ledger.ts";
import type { MeshWithPast } from "../monitor/past.ts";
import type { Audience } from "../monitor/watch/alerter.ts";
import { RefusedError } from "../monitor/watch/delivery.ts";
import type { OwnersOptions } from "../monitor/watch/owners.ts";
import { postWebhook } from "../monitor/watch/webhook.ts";
import { alertLines, alertMessage, type Message, ownerMessage, type Style } from "../views/alerts.ts";
import { note } from "./output.ts";

export interface NotifyFlags {
  notify?: string[];
  smtp?: string;
  mailFrom?: string;
}

export interface Post {
  /** Those of `--notify`. */
  receivers: string[];
  /** Rejects with a `SpiderError` that does not name the receiver. */
  send(receiver: string, message: Message, signal?: AbortSignal): Promise<void>;
}

const NO_MAIL = "mail needs --smtp URL and --mail-from ADDRESS";

function mailServerOf(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (
    url?.hostname && /^smtps?:$/.test(url.protocol) && !/%(?![\da-f]{2})/i.test(url.username + url.password)
  ) return url;
  throw new UsageError(
    "--smtp takes smtp://HOST or smtps://HOST, with USER:PASSWORD@ before the host for a login; write %40 for an @ in those",
  );
}

/** Reads the flags, or else their variables. Commander would repeat a bad value, and these hold secrets. */
export async function postOf(
  { notify, smtp = process.env.OLSR_SPIDER_SMTP, mailFrom = "" }: NotifyFlags,
): Promise<Post> {
  const receivers = (notify ?? process.env.OLSR_SPIDER_NOTIFY?.split(/\s+/) ?? []).filter(Boolean).map(
    (text) => {
      const receiver = normaliseReceiver(text);
      if (!receiver) {
        throw new UsageError("--notify takes a URL that starts with https:// or http://, or mailto:ADDRESS");
      }
      if (mailboxOf(receiver) && !smtp) throw new UsageError(NO_MAIL);
      return receiver;
    },
  );
  const from = mailboxOf(mailFrom);
  if (smtp && !from) {
    throw new UsageError("--smtp needs --mail-from with a bare address, such as mesh@example.org");
  }
  const mailer = smtp && new (await import("../monitor/watch/mail.ts")).Mailer(mailServerOf(smtp), from!);
  return {
    receivers: [...new Set(receivers)],
    send(receiver, message, signal) {
      const mailbox = mailboxOf(receiver);
      if (!mailbox) return postWebhook(new URL(receiver), message, { signal });
      return mailer
        ? mailer.send(mailbox, message.text, { signal })
        : Promise.reject(new SpiderError(NO_MAIL));
    },
  };
}

interface Telling {
  /** Gives the mesh as it is now. */
  mesh(): MeshWithPast;
  log(message: string): void;
  signal: AbortSignal;
}

function styleFor(receiver: string): Style {
  return mailboxOf(receiver) ? "plain" : "chat";
}

/** To try a refused message again would hold back every later one too. */
function dropRefused(error: unknown, log: (message: string) => void): void {
  if (!(error instanceof RefusedError)) throw error;
  log(`${error.message}, so its message is dropped`);
}

/** Returns the log and the receivers of `--notify` as audiences. */
export function audiencesFor({ receivers, send }: Post, { mesh, log, signal }: Telling): Audience[] {
  const posting = receivers.map((receiver): Audience => ({
    id: audienceId(receiver),
    send: (alerts) =>
      send(receiver, alertMessage(alerts, mesh(), styleFor(receiver)), signal).catch((error) =>
        dropRefused(error, (line) => log(`error: ${line}`))
      ),
  }));
  const logging: Audience = {
    id: posting[0] ? `log-${posting[0].id}` : "",
    send: (alerts) => Promise.resolve(alertLines(alerts, mesh(), "plain").forEach((line) => log(line))),
  };
  return [logging, ...posting];
}

/** Returns how owners are told. A receiver that fails is logged by its line in the register, and fails no health check. */
export function ownersSender(
  { send }: Post,
  { mesh, log, signal, register }: Telling & { register(): Register },
): OwnersOptions["send"] {
  return (receiver, alerts, isOwn) =>
    send(receiver, ownerMessage(alerts, mesh(), { isOwn, style: styleFor(receiver) }), signal).catch(
      (error) => {
        const { line } = register().find(({ notify }) => notify?.includes(receiver)) ?? {};
        const warn = (cause: string): void =>
          log(`warning: the owner on line ${line} of the register was not told: ${cause}`);
        if (!(error instanceof RefusedError)) warn(causeOf(error));
        dropRefused(error, warn);
      },
    );
}

/** Sends each receiver a test message, and says how that went. Throws a `SpiderError` if any has failed. */
export async function testReceivers({ receivers, send }: Post): Promise<void> {
  if (receivers.length === 0) {
    throw new UsageError("--notify-test needs a receiver: give --notify URL, or set OLSR_SPIDER_NOTIFY");
  }
  const message: Message = {
    text: "This is a test of olsr-spider: its alerts arrive here",
    events: [],
    incidents: [],
  };
  const failures = await Promise.all(
    receivers.map((receiver) => send(receiver, message).then(() => undefined, causeOf)),
  );
  receivers.forEach((receiver, index) =>
    note(
      `${mailboxOf(receiver) ?? new URL(receiver).host}: ${failures[index] ?? "the test message was taken"}`,
    )
  );
  const failed = failures.filter(Boolean).length;
  if (failed > 0) {
    throw new SpiderError(`${failed} of ${plural(receivers.length, "test message")} did not arrive`);
  }
}
