import process from "node:process";
import { type CommandUnknownOpts, InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { type Mesh, presentRouters } from "../core/mesh/mesh.ts";
import { causeOf, UsageError } from "../core/model/errors.ts";
import { MINUTE, timestamp } from "../core/model/types.ts";
import { readNames } from "../core/names/mod.ts";
import { isSameFile, isStandardStream, isStream } from "../core/system/files.ts";
import { plural } from "../core/text/format.ts";
import { parsePeriod } from "../core/text/time.ts";
import { type Health, Watcher } from "../monitor/watch/mod.ts";
import { isAccepted } from "../views/check/accepted_alerts.ts";
import { each, examples, hostAndPort } from "./arguments.ts";
import type { Context } from "./context.ts";
import { type CrawlFlags, crawlingCommand, crawlOptions } from "./crawling.ts";
import { FORCE_FLAG, withHistory } from "./history_file.ts";
import { audiencesFor, testWebhooks, webhooksOf } from "./notify.ts";
import { note, warn } from "./output.ts";
import { type PageFlags, pageOptions, withPageFlags } from "./page.ts";
import { Interrupted, SIGNALS } from "./progress.ts";
import { type RuleFlags, withRuleFlags } from "./rules.ts";

interface Flags extends CrawlFlags, PageFlags, RuleFlags {
  history?: string;
  force?: boolean;
  alertAfter?: number;
  notifyTest?: boolean;
  every: number;
  visitEvery: number;
  listen: { host: string; port: number };
  notify?: string[];
}

const ALERT_AFTER = 2 * MINUTE;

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

/** Returns a function that logs what fails after each round, once, and what works again. */
function healthLog(say: (message: string) => void): (health: Health) => void {
  let earlier: Health["failures"] = {};
  return ({ failures }) => {
    for (const [part, cause] of Object.entries(failures)) say(`error: ${part}: ${cause}`);
    for (const part of Object.keys(earlier)) if (!(part in failures)) log(`${part}: works again`);
    earlier = failures;
  };
}

function sizeOf(mesh: Mesh): string {
  const present = presentRouters(mesh).length;
  return `${plural(present, "router")} in the mesh, ${mesh.routers.size - present} gone`;
}

async function run(context: Context, flags: Flags): Promise<void> {
  const { every, visitEvery, alertAfter = Math.min(ALERT_AFTER, every), force, history: path, names = [] } =
    flags;
  const webhooks = webhooksOf(flags.notify);
  if (flags.notifyTest) return await testWebhooks(webhooks);
  if (path === undefined) throw new UsageError("required option '--history <FILE>' not specified");
  const { check = {}, ...page } = pageOptions(flags);
  // A mistyped name shows at once. But olsrd, which writes to the pipes among them, may not be running yet.
  const options = await crawlOptions(context, { ...flags, names: names.filter((name) => !isStream(name)) });
  if (
    options.sources.length === 0 ||
    options.sources.some((source) => isStandardStream(source) || isSameFile(source, path))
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
  const logHealth = healthLog(warnings.say);
  const site = await serve({
    ...flags.listen,
    page: { ...page, check },
    onError: (error) => onWarning(`a reply failed: ${causeOf(error)}`),
  });
  try {
    await withHistory(path, "create", (history) => {
      let size = "";
      const watcher: Watcher = new Watcher({
        ...options,
        history,
        every,
        visitEvery,
        alertAfter,
        force,
        anyAge: check.skip?.includes("blind"),
        signal,
        onWarning,
        readNames: () => readNames(names, onWarning),
        audiences: audiencesFor(webhooks, { mesh: () => watcher.mesh(), log, signal }),
        isAccepted: check.accept && ((alert, mesh) => isAccepted(alert, mesh, check)),
        onChange({ isNews }) {
          site.publish(() => watcher.mesh());
          if (isNews && size !== (size = sizeOf(watcher.mesh()))) log(size);
        },
        onRound({ health, visits, nextWithin }) {
          site.setHealth(health, nextWithin);
          logHealth(health);
          if (flags.debug) log(`round done, with ${plural(visits, "visit")}`);
          warnings.next();
        },
      });
      log(`serving ${site.url}`);
      if (!site.isLoopback) {
        warn(
          "other hosts can reach the page, which has no login, and shows every router's addresses and position",
        );
      }
      return watcher.run();
    });
    log("stopped");
  } finally {
    await site.close();
  }
}

/** `watch -o SOURCE --history FILE` */
export function watchCommand(context: Context): CommandUnknownOpts {
  return withPageFlags(withRuleFlags(crawlingCommand("watch")))
    .description("keep crawling a mesh into a history, serve its map and metrics, and tell of outages")
    .option("--history <FILE>", "the history to add to, which is made if there is none; required")
    .option(...FORCE_FLAG)
    .addOption(
      new Option("--every <DURATION>", "how often the topology is read").argParser(duration).default(
        duration("1m"),
        "1m",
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
    .optionsGroup("Alerts:")
    .option(
      "--notify <URL>",
      "a Slack-style webhook, told of each incident and of its end (repeatable; or set OLSR_SPIDER_NOTIFY)",
      each(String),
    )
    .option(
      "--alert-after <DURATION>",
      "for how long an incident must last to be told (default: 2m, or --every if that is shorter)",
      (text) => /^0[a-z]?$/.test(text) ? 0 : duration(text),
    )
    .option("--notify-test", "send each webhook a test message, and exit")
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
