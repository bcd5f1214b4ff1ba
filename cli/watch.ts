import { createHash } from "node:crypto";
import process from "node:process";
import { type CommandUnknownOpts, InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { presentRouters } from "../core/mesh/mesh.ts";
import { causeOf, UsageError } from "../core/model/errors.ts";
import { timestamp } from "../core/model/types.ts";
import { readNames } from "../core/names/mod.ts";
import { isSameFile, isStandardStream } from "../core/system/files.ts";
import { plural } from "../core/text/format.ts";
import { parsePeriod } from "../core/text/time.ts";
import { History } from "../monitor/history/mod.ts";
import { type Health, watch } from "../monitor/watch/mod.ts";
import { postWebhook } from "../monitor/watch/webhook.ts";
import { alertMessage } from "../views/alerts.ts";
import { examples, hostAndPort } from "./arguments.ts";
import type { Context } from "./context.ts";
import { type CrawlFlags, crawlingCommand, crawlOptions } from "./crawling.ts";
import { note, warn } from "./output.ts";
import { type PageFlags, pageOptions, withPageFlags } from "./page.ts";
import { Interrupted, SIGNALS } from "./progress.ts";
import { type RuleFlags, withRuleFlags } from "./rules.ts";

interface Flags extends CrawlFlags, PageFlags, RuleFlags {
  history: string;
  every: number;
  visitEvery: number;
  listen: { host: string; port: number };
  notify?: string;
}

/** A history that stays locked for longer is a failure of the round, which /healthz shows. */
const PATIENCE_MS = 30_000;

function duration(text: string): number {
  const milliseconds = parsePeriod(text) ?? 0;
  // A history keeps its times to the second.
  if (milliseconds >= 1000) return milliseconds;
  throw new InvalidArgumentError("Give a second or more, with its unit: 30s, 5m, 6h or 1d.");
}

function listenAt(text: string): Flags["listen"] {
  const [, host = "", port = ""] = /^(?:(.*):)?(\d{1,5})$/.exec(text) ?? [];
  if (port && Number(port) <= 65535) {
    return { host: host ? hostAndPort(host).address : "127.0.0.1", port: Number(port) };
  }
  throw new InvalidArgumentError("Give a port, or ADDRESS:PORT, such as 127.0.0.1:8080 or [::]:8080.");
}

/** Commander would repeat a bad value, and this one holds a secret. */
function webhookUrl(text: string): URL {
  if (URL.canParse(text) && /^https?:$/.test(new URL(text).protocol)) return new URL(text);
  throw new UsageError("--notify takes a URL that starts with https:// or http://");
}

function log(message: string): void {
  note(`${timestamp(Date.now())} ${message}`);
}

/** Returns a function that logs a message, unless the last round had it too. Call `next` after each round. */
function withoutRepeats(): { say(message: string): void; next(): void } {
  let [last, current] = [new Set<string>(), new Set<string>()];
  return {
    say(message) {
      if (!last.has(message) && !current.has(message)) log(message);
      current.add(message);
    },
    next: () => void ([last, current] = [current, new Set()]),
  };
}

async function run(context: Context, flags: Flags): Promise<void> {
  const { every, visitEvery, names = [] } = flags;
  const page = pageOptions(flags);
  const webhook = flags.notify ? webhookUrl(flags.notify) : undefined;
  const options = await crawlOptions(context, flags);
  if (
    options.sources.length === 0 ||
    options.sources.some((source) => isStandardStream(source) || isSameFile(source, flags.history))
  ) {
    throw new UsageError(
      "watch reads the topology again and again: give -o a router's URL, tcp://HOST:PORT or a file that is renewed",
    );
  }
  const controller = new AbortController();
  const { signal } = controller;
  for (const name of SIGNALS) process.once(name, () => controller.abort(new Interrupted("stopped")));

  const { serve } = await import("../web/server/mod.ts");
  const warnings = withoutRepeats();
  const onWarning = (message: string): void => warnings.say(`warning: ${message}`);
  const site = await serve({
    ...flags.listen,
    page,
    onError: (error) => onWarning(`a reply failed: ${causeOf(error)}`),
  });
  let history: History | undefined;
  try {
    history = await History.open(flags.history, "create", { patience: PATIENCE_MS });
    log(`serving ${site.url}`);
    if (!site.isLoopback) {
      warn(
        "other hosts can reach the page, which has no login, and shows every router's addresses and position",
      );
    }
    let failures: Health["failures"] = {};
    let size = "";
    await watch({
      ...options,
      history,
      every,
      visitEvery,
      signal,
      onWarning,
      // olsrd empties these files for a moment when it rewrites them, and the history keeps what they said before.
      readNames: () => readNames(names, onWarning).catch((error) => (onWarning(causeOf(error)), {})),
      audience: webhook && createHash("sha256").update(webhook.href).digest("hex").slice(0, 16),
      async notify(alerts, mesh) {
        const message = alertMessage(alerts, mesh);
        for (const line of message.text.split("\n")) warnings.say(line);
        if (webhook) await postWebhook(webhook, message, { signal });
      },
      onMesh(mesh) {
        site.publish(mesh);
        const present = presentRouters(mesh).length;
        size = `${plural(present, "router")} in the mesh, ${mesh.routers.size - present} gone`;
      },
      onRound(health, visits) {
        site.setHealth(health);
        for (const [part, cause] of Object.entries(health.failures)) warnings.say(`error: ${part}: ${cause}`);
        for (const part of Object.keys(failures)) if (!(part in health.failures)) log(`${part}: works again`);
        if (!health.failures.topology && !health.failures.history) warnings.say(size);
        if (flags.debug) log(`round done, with ${plural(visits, "visit")}`);
        failures = health.failures;
        warnings.next();
      },
    });
    log("stopped");
  } finally {
    await site.close();
    history?.close();
  }
}

/** `watch -o SOURCE --history FILE` */
export function watchCommand(context: Context): CommandUnknownOpts {
  return withPageFlags(withRuleFlags(crawlingCommand("watch")))
    .description("keep crawling a mesh into a history, serve its map and metrics, and tell of outages")
    .requiredOption("--history <FILE>", "the history to add to; it is made if there is none")
    .addOption(
      new Option("--every <DURATION>", "how often the topology is read").argParser(duration).default(
        duration("5m"),
        "5m",
      ),
    )
    .addOption(
      new Option("--visit-every <DURATION>", "how often each router is visited").argParser(duration).default(
        duration("6h"),
        "6h",
      ),
    )
    .addOption(
      new Option("--listen <ADDRESS:PORT>", "where the page is served").argParser(listenAt).default(
        listenAt("8080"),
        "127.0.0.1:8080",
      ),
    )
    .addOption(
      new Option("--notify <URL>", "a Slack-style webhook, told when routers are gone and when they are back")
        .env("OLSR_SPIDER_NOTIFY"),
    )
    .addHelpText(
      "after",
      examples([
        ["Watch a mesh, and open http://127.0.0.1:8080", "watch -o http://192.0.2.1 --history mesh.db"],
        [
          "Tell a chat of outages",
          "watch -o tcp://localhost:2006 --history mesh.db --notify https://chat.example.org/hooks/SECRET",
        ],
      ]),
    )
    .action((flags) => run(context, flags));
}
