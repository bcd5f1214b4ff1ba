/** `history prune` and `history forget`. Each says what it took, and can be tried first. */
import { Command, type CommandUnknownOpts } from "@commander-js/extra-typings";
import { findRouter } from "../core/mesh/find.ts";
import { nameOf } from "../core/mesh/mesh.ts";
import { UsageError } from "../core/model/errors.ts";
import { plural } from "../core/text/format.ts";
import { zonedTimestamp } from "../core/text/zone.ts";
import { backupsOf } from "../monitor/history/backup.ts";
import { type History, needsBackup, type Period, type Selection } from "../monitor/history/mod.ts";
import { FOREVER } from "../monitor/history/schema.ts";
import { examples } from "./arguments.ts";
import { HISTORY_ARGUMENT, withHistory } from "./history_file.ts";
import { timeArgument } from "./inputs.ts";
import { note, warn } from "./output.ts";

const DRY_RUN_FLAG = ["--dry-run", "say what would be deleted, and change nothing"] as const;

function describe({ count, total, span }: Selection, { after, before }: Period): string {
  const limits = [
    after !== undefined && `after ${zonedTimestamp(after)}`,
    before !== undefined && `before ${zonedTimestamp(before)}`,
  ];
  const which = span ? `: ${[...new Set(span)].map(zonedTimestamp).join(" to ")}` : "";
  return `${plural(count, "crawl")} ${limits.filter(Boolean).join(" and ")}, of ${total}${which}`;
}

async function prune(
  history: History,
  { period, backup, dryRun }: { period: Period; backup: boolean; dryRun?: boolean },
): Promise<void> {
  if (dryRun) {
    const chosen = history.select(period);
    return note(
      `would delete ${describe(chosen, period)}${
        backup && needsBackup(chosen) ? "; it would save a copy first" : ""
      }`,
    );
  }
  const { copy, ...deleted } = await history.prune(period, { backup });
  if (copy) note(`that is more than half of the crawls, so the history as it was is saved as ${copy}`);
  note(`deleted ${describe(deleted, period)}`);
}

/** `history prune FILE` */
export function pruneCommand(): CommandUnknownOpts {
  return new Command("prune")
    .description("delete crawls, or only thin their readings")
    .argument(...HISTORY_ARGUMENT)
    .option(
      "--before <TIME>",
      "delete the crawls before this date, time or age (m is minutes)",
      timeArgument(),
    )
    .option(
      "--after <TIME>",
      "delete those after it; with --before, those between the two",
      timeArgument({ endOfDay: true }),
    )
    .option(
      "--thin",
      "reduce readings to each hour's low, mean and high after 2 days, and each day's after 14; loses no fact, event or incident",
    )
    .option(...DRY_RUN_FLAG)
    .option("--no-backup", "save no copy before more than half of the crawls are deleted")
    .addHelpText(
      "after",
      examples([
        ["Keep two years", "history prune mesh.db --before 730d"],
        ["Take out what a wrong clock has dated in the future", "history prune mesh.db --after 0s"],
        ["Make room, but keep all events", "history prune mesh.db --thin"],
      ]),
    )
    .action(async (path, { before, after, thin, dryRun, backup }) => {
      const deletes = before !== undefined || after !== undefined;
      if (!deletes && !thin) {
        throw new UsageError(
          "give --before TIME or --after TIME to delete crawls, or --thin to reduce their readings",
        );
      }
      if (before !== undefined && after !== undefined && after >= before) {
        throw new UsageError(
          `no time is both after ${zonedTimestamp(after)} and before ${zonedTimestamp(before)}`,
        );
      }
      await withHistory(path, dryRun ? "read" : "write", async (history) => {
        if (deletes) await prune(history, { period: { before, after }, backup, dryRun });
        if (thin) {
          note(
            dryRun
              ? "would thin the readings that are older than 2 days"
              : `thinned ${plural(await history.thin(Date.now()), "reading")}`,
          );
        }
        if (!dryRun) await history.shrink();
      });
    });
}

/** `history forget FILE ROUTER` */
export function forgetCommand(): CommandUnknownOpts {
  return new Command("forget")
    .description("delete a router, and every mention of it")
    .argument(...HISTORY_ARGUMENT)
    .argument("<ROUTER>", "an address that it goes or went by, or its exact name")
    .option(...DRY_RUN_FLAG)
    .addHelpText("after", examples([["Its owner has asked for that", "history forget mesh.db 192.0.2.7"]]))
    .action((path, word, { dryRun }) =>
      withHistory(path, dryRun ? "read" : "write", async (history) => {
        const mesh = history.mesh(FOREVER * 1000);
        const router = findRouter(mesh, word, { exact: true });
        // An alias that two routers claim stays with the other.
        const others = [...router.aliases, ...router.formerAddresses].filter((address) =>
          mesh.byAddress.get(address) === router
        );
        const what = nameOf(mesh, router.id) + (others.length > 0 ? `, also under ${others.join(", ")}` : "");
        if (dryRun) return note(`would forget ${what}`);
        await history.forget([router.id, ...others]);
        if (!await history.shrink()) {
          warn(`another program is reading ${path}: the old pages are overwritten only once it has ended`);
        }
        const again = router.inTopology
          ? "; it is still in the topology, so the next crawl lists it again (--exclude spares it the visit)"
          : "";
        note(`forgot ${what}${again}`);
        for (const copy of backupsOf(path)) warn(`${copy} may still hold it`);
      })
    );
}
