/** Topologies, dumps and histories as commands take them, with their problems shown. */
import process from "node:process";
import { type Command, InvalidArgumentError, type OptionValues } from "@commander-js/extra-typings";
import {
  type LoadedTopology,
  loadTopology,
  type SourceOptions as SourceReading,
} from "../core/crawl/topology_source.ts";
import { linkPeers } from "../core/graph/peer_links.ts";
import { mergeInto } from "../core/merge/dumps.ts";
import { meshOf } from "../core/mesh/build.ts";
import type { Register } from "../core/mesh/register.ts";
import { UsageError } from "../core/model/errors.ts";
import { type Dump, timestamp } from "../core/model/types.ts";
import { readNames } from "../core/names/mod.ts";
import { readRegister } from "../core/register/mod.ts";
import { parseTime } from "../core/text/time.ts";
import { History } from "../monitor/history/mod.ts";
import { isHistory, readSource, stateTime } from "../monitor/history/source.ts";
import type { MeshWithPast } from "../monitor/past.ts";
import { shown } from "../monitor/shown.ts";
import { duration, each, NAMES_FLAG } from "./arguments.ts";
import type { Context } from "./context.ts";
import { warn } from "./output.ts";
import { setUpVisits } from "./visiting.ts";

/** For commands that read a dump: `.option(...TOPOLOGY_FLAG)`. */
export const TOPOLOGY_FLAG = [
  "--topology <SOURCE>",
  "use this topology instead of the dump's own, as ff-spider's pickles have none (repeatable)",
  each(String),
] as const;

/** Returns a reader of a flag's TIME. With `endOfDay`, a date alone takes in all of that day. */
export function timeArgument({ endOfDay = false } = {}): (text: string) => number {
  return (text) => {
    const time = parseTime(text, { endOfDay });
    if (time !== undefined) return time;
    throw new InvalidArgumentError(
      "Give a date (2026-12-20, today, yesterday), a date and time (2026-12-20T05:30), or an age (90m, 12h, 7d, 6mo).",
    );
  };
}

/** For commands that read a history: `.option(...AT_FLAG)`. */
export const AT_FLAG = [
  "--at <TIME>",
  "take a history's state at this date, time or age, instead of its latest",
  timeArgument({ endOfDay: true }),
] as const;

export const REGISTER_FLAG = [
  "--register <FILE>",
  "the community's list of addresses, as CSV: sites, owners, names and positions",
] as const;

export const HIDE_GONE_FLAG = [
  "--hide-gone <DURATION>",
  "leave out routers that have been gone for longer",
  duration(0),
] as const;

export type SourceFlags = { topology?: string[]; names?: string[]; at?: number; register?: string };

/** Returns the files and URLs that the flags have a command read. */
export function inputsOf({ topology = [], names = [], register }: SourceFlags): string[] {
  return [...topology, ...names, ...register === undefined ? [] : [register]];
}

/** Adds the flags of `SourceFlags` to a command. */
export function withSourceFlags<Args extends unknown[], Flags extends OptionValues>(
  command: Command<Args, Flags>,
): Command<Args, Flags & SourceFlags> {
  return command.option(...AT_FLAG).option(...TOPOLOGY_FLAG).option(...NAMES_FLAG).option(
    ...REGISTER_FLAG,
  ) as Command<
    Args,
    Flags & SourceFlags
  >;
}

export interface SourceOptions extends SourceFlags {
  context: Context;
  /** Whether a time before a history's first crawl means that crawl. Otherwise it is an error. */
  orFirst?: boolean;
  hideGone?: number;
}

/** Reads and joins the sources, and warns of each row that was skipped. Rejects with a `SpiderError`. */
export async function openTopology(sources: string[], options: SourceReading): Promise<LoadedTopology> {
  const loaded = await loadTopology(sources, options);
  for (const problem of loaded.problems) warn(problem);
  return loaded;
}

/** Adds to a dump what `--topology` and `--names` give. */
async function amend(dump: Dump, { context, topology: sources, names }: SourceOptions): Promise<Dump> {
  if (sources) {
    const { topology, names } = await openTopology(sources, await setUpVisits(context, {}));
    if (!topology) throw new UsageError("--topology takes a topology, and not a list of addresses");
    // The merge notes who is gone by that topology, but would keep the dump's own for another address family.
    mergeInto(dump, { time: timestamp(Date.now()), topology, names, nodes: new Map() });
    dump.topology = topology;
    linkPeers(dump);
  }
  if (names) mergeInto(dump, { names: await readNames(names, warn), nodes: new Map() });
  return dump;
}

/** Reads any dump, or a history's state, with what the flags add. Rejects with a `SpiderError`. */
export async function openDump(path: string, options: SourceOptions): Promise<Dump> {
  return await amend(await readSource(path, { ...options, warn }), options);
}

/** Reads the register of the flag, if it is given. Rejects with a `SpiderError`. */
export async function openRegister(path: string | undefined): Promise<Register | undefined> {
  return path === undefined ? undefined : await readRegister(path, warn);
}

/** As `openDump`, but returns the mesh. That of a history has its `past`, for which the file stays open to the end. */
export async function openMesh(path: string, options: SourceOptions): Promise<MeshWithPast> {
  const { hideGone, at = Date.now() } = options;
  const register = await openRegister(options.register);
  return shown(await wholeMesh(path, options), {
    register,
    goneBefore: hideGone === undefined ? undefined : at - hideGone,
  });
}

async function wholeMesh(path: string, options: SourceOptions): Promise<MeshWithPast> {
  if (!isHistory(path)) return meshOf(await openDump(path, options));
  const history = await History.open(path);
  process.once("exit", history.close);
  const at = stateTime(history, { ...options, warn });
  const mesh = history.mesh(at, await amend(history.dump(at), options));
  // Another topology has its own outages.
  if (options.topology && mesh.past) mesh.past.open = [];
  return mesh;
}
