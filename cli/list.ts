import process from "node:process";
import { Command, type CommandUnknownOpts, InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { type Mesh, ROUTER_STATES, type RouterState } from "../core/mesh/mesh.ts";
import { UsageError } from "../core/model/errors.ts";
import { plural, toJson } from "../core/text/format.ts";
import {
  type Filters,
  formatCsv,
  formatTable,
  type Row,
  selectRows,
  SORT_NAMES,
  type SortKey,
  sortKeyOf,
  sortRows,
} from "../views/list.ts";
import { withOwner } from "../views/router.ts";
import { each, examples } from "./arguments.ts";
import { warnOfBlackout } from "./blackout.ts";
import type { Context } from "./context.ts";
import { openMesh, withSourceFlags } from "./inputs.ts";
import { note, print } from "./output.ts";
import { screenOf } from "./screen.ts";

/** A reader of values between commas, for a flag that can also be repeated. */
function several<T>(read: (text: string) => T | T[]): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(",").flatMap((part) => read(part.trim()))];
}

const STATES = new Map<string, RouterState[]>([
  ["up", ROUTER_STATES.filter((state) => state !== "gone")],
  ["down", ["gone"]],
  ...ROUTER_STATES.map((state): [string, RouterState[]] => [state, [state]]),
]);

function states(text: string): RouterState[] {
  const known = STATES.get(text.toLowerCase());
  if (known) return known;
  throw new InvalidArgumentError(`Choose from ${[...STATES.keys()].join(", ")}.`);
}

function sortKey(text: string): SortKey {
  const key = sortKeyOf(text);
  if (key) return key;
  throw new InvalidArgumentError(`Give a heading of the table, or one of ${SORT_NAMES.join(", ")}.`);
}

/** AREDN has channels below 1. */
function channel(text: string): number {
  if (/^-?\d{1,4}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a channel's number, such as 13.");
}

function year(text: string): number {
  if (/^\d{4}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a year, such as 2015.");
}

async function printTable(
  rows: Row[],
  flags: Filters & { sort: SortKey; at?: number },
): Promise<void> {
  const chosenBy = [flags.sort];
  if (flags.olderThan) chosenBy.push("year");
  if (flags.channel) chosenBy.push("channel");
  const now = new Date(flags.at ?? Date.now());
  await print(formatTable(rows, { screen: screenOf({ piped: Infinity }), now, chosenBy }));
}

/** An unknown year may well be an old one. */
function noteUndated(mesh: Mesh, filters: Filters): void {
  const { length } = selectRows(mesh, { ...filters, olderThan: undefined }).filter(({ year }) => !year);
  if (length > 0) note(`left out: ${plural(length, "router")} whose firmware's year is unknown`);
}

/** `list SOURCE [WORD...]` */
export function listCommand(context: Context): CommandUnknownOpts {
  const command = new Command("list")
    .description("print a table of routers, with their state, firmware and channels")
    .argument("<SOURCE>", "a dump in any format, a history, or - for standard input")
    .argument(
      "[WORD...]",
      "only routers with all of these in a name, address, state, site, model, firmware, MAC or SSID",
    )
    .option("--state <STATES>", `only these, of ${[...STATES.keys()].join(", ")}`, several(states))
    .option("--site <NAME>", "only the routers at this site of the register (repeatable)", each(String))
    .option("--owner <NAME>", "only those of this owner (repeatable)", each(String))
    .option("--firmware <TEXT>", "only firmware with this in its name or version (repeatable)", each(String))
    .option("--channel <NUMBERS>", "only routers with a radio on one of these channels", several(channel))
    .option("--older-than <YEAR>", "only firmware from before this year", year)
    .addOption(
      new Option("--sort <KEY>", "the order of the rows").choices(SORT_NAMES).argParser(sortKey).default(
        "address" as SortKey,
      ),
    )
    .option("--reverse", "turn the order round")
    .addOption(
      new Option("--format <FORMAT>", "what to print").choices(["table", "csv", "json"]).default("table"),
    );
  return withSourceFlags(command)
    .addHelpText(
      "after",
      examples([
        ["Find firmware from before 2015", "list mesh.db --older-than 2015"],
        ["See who is on channel 13", "list mesh.db --channel 13"],
        ["See what is down, the longest first", "list mesh.db --state down --sort seen"],
        ["Put all NanoStations into a spreadsheet", "list mesh.db nanostation --format csv > routers.csv"],
      ]),
    )
    .action(async (path, words, flags) => {
      if ((flags.site ?? flags.owner) && flags.register === undefined) {
        throw new UsageError("sites and owners come from a register; give --register FILE");
      }
      const mesh = await openMesh(path, { context, ...flags });
      warnOfBlackout(mesh);
      const rows = sortRows(selectRows(mesh, { ...flags, words }), flags);
      if (flags.format === "json") {
        await print(`${toJson(rows.map(({ router }) => withOwner(mesh, router)), 2)}\n`);
      } else if (flags.format === "csv") await print(formatCsv(rows, mesh));
      else await printTable(rows, flags);
      const { size } = mesh.routers;
      if (rows.length === 0 || (flags.format === "table" && process.stdout.isTTY)) {
        note(`${rows.length < size ? `${rows.length} of ` : ""}${plural(size, "router")}`);
      }
      if (flags.olderThan !== undefined) noteUndated(mesh, { ...flags, words });
    });
}
