import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { Command, type CommandUnknownOpts } from "@commander-js/extra-typings";
import { EXPECTED, expectedText } from "../core/host/expected.ts";
import { scaffold } from "../core/host/scaffold.ts";
import { testRecording, type TestResult } from "../core/host/test_recording.ts";
import { SpiderError, UsageError, withContext } from "../core/model/errors.ts";
import { findRecordings } from "../core/recording/format.ts";
import { writeOutput } from "../core/system/files.ts";
import { plural, printable } from "../core/text/format.ts";
import { examples, positiveNumber } from "./arguments.ts";
import type { Context } from "./context.ts";
import { note, printLines } from "./output.ts";
import { PLUGIN_FLAG, pluginsOf } from "./visiting.ts";

/** A replay has no network to wait for, so only a plugin that hangs takes this long. */
const TEST_TIMEOUT = 10;

function listCommand(context: Context): CommandUnknownOpts {
  return new Command("list")
    .description("show the plugins in the order in which they are asked, and where each comes from")
    .option(...PLUGIN_FLAG)
    .addHelpText("after", examples([["With your own plugins", "plugin list --plugin my-plugins/"]]))
    .action(async (flags) => {
      const rows = (await pluginsOf(context, flags)).map(({ plugin, file, replaces }, index) => [
        String(index + 1).padStart(2),
        plugin.name,
        `${file ?? "built-in"}${replaces ? " (replaces the built-in)" : ""}`,
        [plugin.turn && `[${plugin.turn}]`, plugin.description].filter(Boolean).join(" "),
      ]);
      const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
      await printLines(
        rows.map((row) => printable(row.map((cell, i) => cell.padEnd(width(i))).join("  ").trimEnd())),
      );
    });
}

function newCommand(): CommandUnknownOpts {
  return new Command("new")
    .description("write a working plugin, and the types that let an editor check it")
    .argument("<NAME>", "the plugin's name, after a folder if it is not to go into this one")
    .addHelpText("after", examples([["Write my-plugins/acme.ts", "plugin new my-plugins/acme"]]))
    .action(async (word) => {
      const [folder, name] = [dirname(word), basename(word, ".ts")];
      if (!/^[a-z\d][\w-]*$/i.test(name)) {
        throw new UsageError(`a plugin's name has letters, digits, - and _, unlike "${name}"`);
      }
      const path = join(folder, `${name}.ts`);
      if (fs.existsSync(path)) throw new SpiderError(`${path} exists already; choose another name`);
      const { plugin, types } = scaffold(name);
      withContext(`cannot write ${folder}`, () => fs.mkdirSync(folder, { recursive: true }));
      writeOutput(join(folder, types.file), types.text);
      writeOutput(path, plugin);
      await printLines([path, join(folder, types.file)].map(printable));
      note(`try it on a recording: olsr-spider plugin test DIR --plugin ${path} --update`);
    });
}

/** What is wrong with a result, as lines; none when it passes. */
function complaints({ record, claimant, differences, stolenFrom }: TestResult): string[] {
  if (!differences) return [`it has no ${EXPECTED}; --update writes one`];
  if (stolenFrom) {
    const victim = stolenFrom.owner
      ? `steals this recording from ${stolenFrom.owner}`
      : "steals a recording that none should claim";
    return [`plugin ${claimant} ${victim}`, ...differences];
  }
  const cause = record.status === "error" && differences.length > 0
    ? [`${record.error.kind}: ${record.error.message}`]
    : [];
  return [...cause, ...differences];
}

function testCommand(context: Context): CommandUnknownOpts {
  return new Command("test")
    .description(`replay recordings with no network, and compare each with its ${EXPECTED}`)
    .argument("<DIR...>", "a recording, or a folder of them")
    .option(...PLUGIN_FLAG)
    .option(
      "--update",
      `write ${EXPECTED} from the result, unless a plugin steals the recording from another`,
    )
    .option("--exact", `also fail on facts that ${EXPECTED} does not have`)
    .option("-t, --timeout <SECONDS>", "for one recording", positiveNumber, TEST_TIMEOUT)
    .option("-D, --debug", "show each request and each plugin's decision")
    .addHelpText(
      "after",
      examples([
        ["Accept what the plugin reads now", "plugin test recordings --plugin acme.ts --update"],
        ["In CI", "plugin test recordings --plugin acme.ts"],
      ]),
    )
    .action(async (folders, flags) => {
      const { timeout, update = false, exact = false } = flags;
      const plugins = (await pluginsOf(context, flags)).map(({ plugin }) => plugin);
      const options = {
        plugins,
        readers: context.readers,
        timeout,
        exact: exact || update,
        debug: flags.debug && note,
      };
      const recordings = folders.flatMap(findRecordings);
      let failed = 0;
      for (const recording of recordings) {
        const result = await testRecording(recording, options);
        const lines = complaints(result);
        const rewrite = update && (lines.length > 0 || !result.isCurrent) && !result.stolenFrom?.owner;
        if (rewrite) writeOutput(join(recording.folder, EXPECTED), expectedText(result.record));
        else if (lines.length > 0) failed++;
        const verdict = rewrite ? "wrote" : lines.length > 0 ? "FAIL" : "ok";
        const shown = (rewrite ? result.differences ?? [] : lines).map((line) => `      ${line}`);
        const head = `${verdict.padEnd(5)} ${recording.folder} (${result.claimant ?? "unclaimed"})`;
        await printLines([head, ...shown].map(printable));
      }
      await printLines([`${recordings.length - failed} passed, ${failed} failed`]);
      if (failed > 0) {
        throw new SpiderError(`${plural(failed, "recording")} did not give the expected result`);
      }
    });
}

/** `plugin list`, `plugin new` and `plugin test`. */
export function pluginCommand(context: Context): CommandUnknownOpts {
  return new Command("plugin")
    .description("list, write and test firmware plugins")
    .addCommand(listCommand(context))
    .addCommand(newCommand())
    .addCommand(testCommand(context))
    .addHelpText(
      "after",
      examples([
        ["Start a plugin", "plugin new acme"],
        ["Test it against recorded routers", "plugin test recordings --plugin acme.ts"],
      ]),
    );
}
