import process from "node:process";
import { Command, type CommandUnknownOpts, Option } from "@commander-js/extra-typings";
import { expandDumps } from "../core/dump/paths.ts";
import { findRouter } from "../core/mesh/find.ts";
import { SpiderError, UsageError } from "../core/model/errors.ts";
import { plural, toJson } from "../core/text/format.ts";
import { zonedTimestamp } from "../core/text/zone.ts";
import { addFiles } from "../monitor/history/add_files.ts";
import { stateTime } from "../monitor/history/source.ts";
import type { MeshWithPast } from "../monitor/past.ts";
import { shown } from "../monitor/shown.ts";
import { eventLines } from "../views/events.ts";
import { incidentLines, incidentObject } from "../views/incidents.ts";
import { examples } from "./arguments.ts";
import { forgetCommand, pruneCommand } from "./history_delete.ts";
import { FORCE_FLAG, HISTORY_ARGUMENT, withHistory } from "./history_file.ts";
import { openRegister, REGISTER_FLAG, timeArgument } from "./inputs.ts";
import { note, print, printLines, showStatus, warn } from "./output.ts";

async function add(path: string, inputs: string[], { force }: { force?: boolean }): Promise<void> {
  // A pattern that matches nothing must not leave an empty history.
  const files = expandDumps(inputs, warn);
  await withHistory(path, "create", async (history) => {
    const { added, known, failed } = await addFiles(history, files, {
      force,
      onProgress: (done, total) => process.stderr.isTTY && showStatus(`${done}/${total} dumps`),
      onNote: note,
      onWarning: warn,
      onError: (message) => note(`error: ${message}`),
    }).finally(() => showStatus(""));
    const reach = history.span
      ? `; its crawls are from ${history.span.map(zonedTimestamp).join(" to ")}`
      : "";
    note(`added ${plural(added, "dump")} to ${path}${known > 0 ? ` (it had ${known} already)` : ""}${reach}`);
    if (failed > 0) throw new SpiderError(`${plural(failed, "file")} could not be added`);
  });
}

function addCommand(): CommandUnknownOpts {
  return new Command("add")
    .description("add dumps, pickles and folders of them, in any order; makes the history if there is none")
    .argument(...HISTORY_ARGUMENT)
    .argument("<DUMP...>", "a dump in any format, or a folder of them")
    .option(...FORCE_FLAG)
    .addHelpText(
      "after",
      examples([["Turn years of ff-spider's pickles into a history", "history add mesh.db old-dumps/"]]),
    )
    .action(add);
}

/** A command that lists what a history's past has. */
function listCommand<Item>(
  name: "events" | "incidents",
  { description, items, startOf, lines }: {
    description: string;
    items(mesh: MeshWithPast, query: { router?: string; since?: number }): Item[] | undefined;
    startOf(item: Item): string;
    lines(mesh: MeshWithPast, items: Item[]): string[];
  },
): CommandUnknownOpts {
  return new Command(name)
    .description(description)
    .argument(...HISTORY_ARGUMENT)
    .argument("[ROUTER]", "only this router: any of its addresses, past ones too, or its name")
    .option("--since <TIME>", "from this date, time or age on", timeArgument())
    .option("--until <TIME>", "up to this one", timeArgument({ endOfDay: true }))
    .option(...REGISTER_FLAG)
    .addOption(new Option("--format <FORMAT>", "what to print").choices(["text", "json"]).default("text"))
    .addHelpText(
      "after",
      examples([["See the last week", `history ${name} mesh.db --since 7d`], [
        "Follow one router",
        `history ${name} mesh.db tower`,
      ]]),
    )
    .action((path, word, { since, until = Infinity, register, format }) =>
      withHistory(path, "read", async (history) => {
        if (since !== undefined && until < since) throw new UsageError("--since must be before --until");
        const mesh = shown(history.mesh(history.span && stateTime(history, { warn })), {
          register: await openRegister(register),
        });
        const found =
          items(mesh, { since, router: word === undefined ? undefined : findRouter(mesh, word).id })
            ?.filter((item) => Date.parse(startOf(item)) <= until) ?? [];
        if (found.length === 0) {
          note(
            `no ${name}${word === undefined ? "" : ` of ${word}`}${
              since !== undefined || until < Infinity ? " in that time" : ""
            }`,
          );
        }
        await (format === "json" ? print(`${toJson(found, 2)}\n`) : printLines(lines(mesh, found)));
      })
    );
}

/** `history add`, `incidents`, `events`, `prune` and `forget`. */
export function historyCommand(): CommandUnknownOpts {
  return new Command("history")
    .description("keep every crawl in one file, and tell what happened")
    .addCommand(addCommand())
    .addCommand(listCommand("incidents", {
      description: "list the outages and other incidents, oldest first",
      items: (mesh, query) => mesh.past?.incidents(query).map((incident) => incidentObject(mesh, incident)),
      startOf: ({ since }) => since,
      lines: incidentLines,
    }))
    .addCommand(listCommand("events", {
      description: "list what happened to each router, oldest first",
      items: (mesh, query) => mesh.past?.events(query),
      startOf: ({ time }) => time,
      lines: eventLines,
    }))
    .addCommand(pruneCommand())
    .addCommand(forgetCommand())
    .addHelpText(
      "after",
      examples([["Add old dumps", "history add mesh.db dumps/"], [
        "See the last week",
        "history incidents mesh.db --since 7d",
      ]]),
    );
}
