/** `--tz`, for every command that takes or prints times for people. */
import process from "node:process";
import type { CommandUnknownOpts } from "@commander-js/extra-typings";
import { UsageError } from "../core/model/errors.ts";
import { setZone } from "../core/text/zone.ts";

const COMMANDS = [
  "watch",
  "list",
  "show",
  "check",
  "diff",
  "report",
  "export",
  "add",
  "incidents",
  "events",
  "prune",
];

function addFlag(command: CommandUnknownOpts): void {
  for (const sub of command.commands) addFlag(sub);
  if (!COMMANDS.includes(command.name())) return;
  command.optionsGroup("Options:").option(
    "--tz <ZONE>",
    "the zone of times for people, such as Europe/Vienna or local (default: UTC, or OLSR_SPIDER_TZ)",
  );
}

/** Gives the commands `--tz`, and sets the zone from `words` at once: a flag's time may stand before it. */
export function useZone(program: CommandUnknownOpts, words: string[]): void {
  addFlag(program);
  const flags = words.slice(0, words.includes("--") ? words.indexOf("--") : undefined).flatMap((word) =>
    word.startsWith("--tz=") ? ["--tz", word.slice("--tz=".length)] : word
  );
  const given = flags.includes("--tz") ? flags[flags.lastIndexOf("--tz") + 1] : undefined;
  const name = given ?? (process.env.OLSR_SPIDER_TZ || "UTC");
  try {
    setZone(name);
  } catch {
    throw new UsageError(
      `${
        given === undefined ? "OLSR_SPIDER_TZ" : "--tz"
      } names no zone: "${name}"; give one such as Europe/Vienna, UTC or local`,
    );
  }
  program.hook("preAction", (_, command) => {
    // What scripts read is in UTC, its messages too.
    if (["json", "csv"].includes(String(command.opts().format))) setZone("UTC");
  });
}
