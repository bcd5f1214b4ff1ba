import process from "node:process";
import { type CommandUnknownOpts, InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { type Mesh, presentRouters } from "../core/mesh/mesh.ts";
import type { Register } from "../core/mesh/register.ts";
import { causeOf, UsageError } from "../core/model/errors.ts";
import { HOUR, MINUTE } from "../core/model/types.ts";
import { memoised } from "../core/model/values.ts";
import { readNames } from "../core/names/mod.ts";
import { RenewedRegister } from "../core/register/renewed.ts";
import { isSameFile, isStandardStream, isStream } from "../core/system/files.ts";
import { plural } from "../core/text/format.ts";
import { zonedTimestamp } from "../core/text/zone.ts";
import { shown } from "../monitor/shown.ts";
import { type Health, Watcher } from "../monitor/watch/mod.ts";
import { isAccepted } from "../views/check/accepted_alerts.ts";
import { duration, each, examples, hostAndPort } from "./arguments.ts";
import type { Context } from "./context.ts";
import { type CrawlFlags, crawlingCommand, crawlOptions } from "./crawling.ts";
import { showFirstVisits } from "./first_visits.ts";
import { FORCE_FLAG, withHistory } from "./history_file.ts";
import { HIDE_GONE_FLAG, REGISTER_FLAG } from "./inputs.ts";
import { audiencesFor, type NotifyFlags, ownersSender, postOf, testReceivers } from "./notify.ts";
import { note, warn } from "./output.ts";
import { type PageFlags, pageOptions, withPageFlags } from "./page.ts";
import { Interrupted, SIGNALS } from "./progress.ts";
import { type RuleFlags, withRuleFlags } from "./rules.ts";

interface Flags extends CrawlFlags, NotifyFlags, PageFlags, RuleFlags {
  history?: string;
  force?: boolean;
  alertAfter?: number;
  notifyTest?: boolean;
  every: number;
  visitEvery: number;
  listen: { host: string; port: number };
  register?: string;
  ownersAfter: number;
  hideGone?: number;
}

const ALERT_AFTER = 2 * MINUTE;

/** A history keeps its times to the second. */
const period = duration(1000);

function listenAt(text: string): Flags["listen"] {
  const [, host = "", port = ""] = /^(?:(.*):)?(\d{1,5})$/.exec(text) ?? [];
  if (port && Number(port) <= 65535) {
    return { host: host ? hostAndPort(host).address : "127.0.0.1", port: Number(port) };
  }
  throw new InvalidArgumentError("Give a port, or ADDRESS:PORT, such as 127.0.0.1:8080 or [::]:8080.");
}

function log(message: string): void {
  note(`${zonedTimestamp(Date.now())} ${message}`);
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
  const post = await postOf(flags);
  if (flags.notifyTest) return await testReceivers(post);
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
  const register = flags.register === undefined
    ? undefined
    : await RenewedRegister.open(flags.register, onWarning);
  const site = await serve({
    ...flags.listen,
    page: { ...page, check },
    onError: (error) => onWarning(`a reply failed: ${causeOf(error)}`),
  });
  try {
    await withHistory(path, "create", (history) => {
      let size = "";
      const rows = (): Register => register!.current;
      const viewBy = memoised((register: Register) => memoised((mesh: Mesh) => shown(mesh, { register })));
      const registered = (mesh: Mesh): Mesh => register ? viewBy(rows())(mesh) : mesh;
      const telling = { mesh: () => registered(watcher.mesh()), log, signal };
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
        audiences: audiencesFor(post, telling),
        owners: register &&
          {
            after: flags.ownersAfter,
            register: rows,
            send: ownersSender(post, { ...telling, log: warnings.say, register: rows }),
          },
        beforeRound: register && ((now) => register.renew(now)),
        firstVisits: history.span ? undefined : showFirstVisits({ log, site }),
        isAccepted: check.accept && ((alert, mesh) => isAccepted(alert, registered(mesh), check)),
        onChange({ isNews }) {
          site.publish(() =>
            shown(telling.mesh(), {
              goneBefore: flags.hideGone === undefined ? undefined : Date.now() - flags.hideGone,
            })
          );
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
      new Option("--every <DURATION>", "how often the topology is read").argParser(period).default(
        period("1m"),
        "1m",
      ),
    )
    .addOption(
      new Option("--visit-every <DURATION>", "how often each router is visited").argParser(period).default(
        period("6h"),
        "6h",
      ),
    )
    .addOption(
      new Option("--listen <ADDRESS:PORT>", "where the page is served").argParser(listenAt).default(
        listenAt("8080"),
        "127.0.0.1:8080",
      ),
    )
    .option(...REGISTER_FLAG)
    .option(...HIDE_GONE_FLAG)
    .optionsGroup("Alerts:")
    .option(
      "--notify <URL>",
      "a Slack-style webhook or mailto:ADDRESS, told of each incident and of its end (repeatable; or set OLSR_SPIDER_NOTIFY)",
      each(String),
    )
    .option(
      "--alert-after <DURATION>",
      "for how long an incident must last to be told (default: 2m, or --every if that is shorter)",
      duration(0),
    )
    .addOption(
      new Option("--owners-after <DURATION>", "the same, for the owners in the register").argParser(
        duration(0),
      ).default(HOUR, "1h"),
    )
    .option(
      "--smtp <URL>",
      "the mail server: smtp://HOST or smtps://HOST, with USER:PASSWORD@ (or set OLSR_SPIDER_SMTP)",
    )
    .option("--mail-from <ADDRESS>", "the sender of mail")
    .option("--notify-test", "send each receiver of --notify a test message, and exit")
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
