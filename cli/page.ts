/** The flags that shape the page, for `report` and `watch`. */
import { type Command, InvalidArgumentError, Option, type OptionValues } from "@commander-js/extra-typings";
import { UsageError } from "../core/model/errors.ts";
import { DEFAULT_TITLE, type PageOptions, type Placement, PLACEMENTS } from "../web/options.ts";
import { tileFault } from "../web/tiles.ts";
import { checkOptions, type RuleFlags } from "./rules.ts";

export type PageFlags = { title: string; place?: Placement; tiles?: string; attribution?: string };

function tileUrl(text: string): string {
  const fault = tileFault(text);
  if (!fault) return text;
  throw new InvalidArgumentError(`${fault}, as in https://tile.example.org/{z}/{x}/{y}.png, or be osm.`);
}

/** Adds the flags of `PageFlags` to a command. */
export function withPageFlags<Args extends unknown[], Flags extends OptionValues>(
  command: Command<Args, Flags>,
): Command<Args, Flags & PageFlags> {
  const place = "how the routers lie when the page opens (default: links, or coordinates with --tiles)";
  command.optionsGroup("Page:")
    .option("--title <TEXT>", "the page's heading", DEFAULT_TITLE)
    .addOption(new Option("--place <BY>", place).choices(PLACEMENTS))
    .option(
      "--tiles <URL>",
      "a background map, which each reader fetches: osm, or https://HOST/{z}/{x}/{y}.png",
      tileUrl,
    )
    .option("--attribution <TEXT>", "the credit that the provider of the tiles asks for")
    .optionsGroup("Options:");
  return command as unknown as Command<Args, Flags & PageFlags>;
}

/** Returns what the flags ask of the page. Throws a `UsageError` for flags that make no sense. */
export function pageOptions(flags: PageFlags & Partial<RuleFlags>): PageOptions {
  const { title, place, tiles, attribution } = flags;
  if (attribution !== undefined && !tiles) {
    throw new UsageError("--attribution credits a map, so it needs --tiles");
  }
  return { title, placement: place, tiles, attribution, check: checkOptions(flags) };
}
