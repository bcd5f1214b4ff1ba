/** `plugin test`. */
import { join } from "node:path";
import { Command, type CommandUnknownOpts } from "@commander-js/extra-typings";
import { EXPECTED, expectedText } from "../core/host/expected.ts";
import { SpiderError } from "../core/model/errors.ts";
import { findRecordings } from "../core/recording/format.ts";
import { testRecording, type TestResult } from "../core/recording/test_recording.ts";
import { writeOutput } from "../core/system/files.ts";
import { plural, printable } from "../core/text/format.ts";
import { examples, positiveNumber } from "./arguments.ts";
import type { Context } from "./context.ts";
import { note, printLines, warn } from "./output.ts";
import { loadedPlugins, PLUGIN_FLAG } from "./plugin_flag.ts";

/** A replay has no network to wait for, so only a plugin that hangs takes this long. */
const TEST_TIMEOUT = 10;

function errorOf({ record }: TestResult): string[] {
  return record.status === "error" ? [`${record.error.kind}: ${record.error.message}`] : [];
}

/** What is wrong with a result, as lines; none when it passes. */
function complaints(result: TestResult): string[] {
  const { claimant, differences, stolenFrom, crashes } = result;
  if (!differences) return crashes.length > 0 ? crashes : [`it has no ${EXPECTED}; --update writes one`];
  if (differences.length === 0) return [];
  const cause = crashes.length > 0 ? crashes : errorOf(result);
  if (!stolenFrom) return [...cause, ...differences];
  const victim = stolenFrom.owner
    ? `steals this recording from ${stolenFrom.owner}`
    : "steals a recording that none should claim";
  return [`plugin ${claimant} ${victim}`, ...cause, ...differences];
}

function judge(result: TestResult, update: boolean): { verdict: "ok" | "FAIL" | "wrote"; lines: string[] } {
  const { crashes, differences = [], stolenFrom, isCurrent } = result;
  if (update && crashes.length > 0) {
    return { verdict: "FAIL", lines: [...crashes, `a crash is no result, so ${EXPECTED} is not written`] };
  }
  const lines = complaints(result);
  if (update && !stolenFrom?.owner && (lines.length > 0 || !isCurrent)) {
    return { verdict: "wrote", lines: [...errorOf(result), ...differences] };
  }
  return lines.length > 0 ? { verdict: "FAIL", lines } : { verdict: "ok", lines: crashes };
}

/** `plugin test DIR...`. */
export function testCommand(context: Context): CommandUnknownOpts {
  return new Command("test")
    .description(`replay recordings with no network, and compare each with its ${EXPECTED}`)
    .argument("<DIR...>", "a recording, or a folder of them")
    .option(...PLUGIN_FLAG)
    .option(
      "--update",
      `write ${EXPECTED} from the result, unless a plugin crashes, or steals the recording from another`,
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
      const loaded = await loadedPlugins(context, flags);
      const options = {
        plugins: loaded.map(({ plugin }) => plugin),
        files: new Map(loaded.map(({ plugin, file }) => [plugin, file])),
        readers: context.readers,
        timeout,
        exact: exact || update,
        debug: flags.debug && note,
      };
      const recordings = folders.flatMap(findRecordings);
      const claimants = new Set<string | undefined>();
      let failed = 0;
      for (const recording of recordings) {
        const result = await testRecording(recording, options);
        claimants.add(result.claimant);
        const { verdict, lines } = judge(result, update);
        if (verdict === "wrote") writeOutput(join(recording.folder, EXPECTED), expectedText(result.record));
        if (verdict === "FAIL") failed++;
        const head = `${verdict.padEnd(5)} ${recording.folder} (${result.claimant ?? "unclaimed"})`;
        const shown = [...lines, ...result.strayFields.map((line) => `warning: ${line}`)];
        await printLines([head, ...shown.map((line) => `      ${line}`)].map(printable));
      }
      for (const { plugin: { name }, file } of loaded) {
        if (file === undefined || claimants.has(name)) continue;
        warn(`plugin ${name} (${file}) claims none of these recordings; -D shows what it asked and decided`);
      }
      await printLines([`${recordings.length - failed} passed, ${failed} failed`]);
      if (failed > 0) {
        throw new SpiderError(`${plural(failed, "recording")} did not give the expected result`);
      }
    });
}
