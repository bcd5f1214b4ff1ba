/** Replays one recording against the plugins, and judges the result. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readNode } from "../crawl/read_node.ts";
import type { VisitOptions } from "../crawl/visit.ts";
import { differences } from "../host/compare.ts";
import { expectationOf, EXPECTED } from "../host/expected.ts";
import { type Slip, traced } from "../host/trace.ts";
import type { NodeRecord } from "../model/types.ts";
import { asObject } from "../model/values.ts";
import type { Plugin } from "../plugin.ts";
import { readJsonFile, type Recording } from "./format.ts";
import { replayNetwork } from "./replay.ts";

export interface TestOptions extends Pick<VisitOptions, "plugins" | "readers" | "timeout" | "debug"> {
  /** Whether facts that `expected.json` does not have are differences too. */
  exact: boolean;
  /** The files of those plugins that are the user's. */
  files?: Map<Plugin, string | undefined>;
}

export interface TestResult {
  record: NodeRecord;
  /** The name of the plugin that claimed the recording. */
  claimant?: string;
  /** A line for each throw, bad result or hang of a plugin, even if the router was read in the end. */
  crashes: string[];
  /** A line for each field of the user's plugin that the record leaves out. */
  strayFields: string[];
  /** Missing when the recording has no `expected.json`. */
  differences?: string[];
  /** Whether this release wrote its `expected.json`. */
  isCurrent?: boolean;
  /** Set when the claimant stands in the way of the expected result: of this plugin, or of no claim at all. */
  stolenFrom?: { owner?: string };
}

/** A recorded timeout is the router's. Only a plugin that hangs gives one that names it. */
function pluginFault(record: NodeRecord): string[] {
  if (record.status === "ok") return [];
  const { kind, message } = record.error;
  return kind === "plugin" || (kind === "timeout" && message.startsWith("plugin ")) ? [message] : [];
}

async function replay(
  recording: Recording,
  options: TestOptions,
): Promise<Pick<TestResult, "record" | "claimant" | "crashes" | "strayFields">> {
  const { address, port, options: { thorough = true, olsrPorts = true } = {} } = recording;
  let claimant: string | undefined;
  const slips: Slip[] = [];
  const plugins = options.plugins.map((plugin) =>
    traced({ plugin, file: options.files?.get(plugin) }, (slip) => slips.push(slip))
  );
  const network = replayNetwork([recording]);
  const onClaim = (plugin: Plugin): void => void (claimant = plugin.name);
  const record = await readNode({ address, port }, {
    ...options,
    plugins,
    network,
    thorough,
    olsrPorts,
    onClaim,
  });
  const lines = (kind: Slip["kind"]): string[] =>
    slips.flatMap((slip) => slip.kind === kind ? slip.message : []);
  const crashes = [...new Set([...lines("crash"), ...pluginFault(record)])];
  return { record, claimant, crashes, strayFields: lines("field") };
}

/** What a record is at a glance: its kind of error, or its firmware's type. */
function gist(record: unknown): unknown {
  const { firmware, error } = asObject(record);
  return asObject(error).kind ?? asObject(firmware).type;
}

/** Replays a recording with the flags that it was made with. Rejects with a `SpiderError` when it cannot be read. */
export async function testRecording(recording: Recording, options: TestOptions): Promise<TestResult> {
  const replayed = await replay(recording, options);
  const { record, claimant } = replayed;
  const path = join(recording.folder, EXPECTED);
  if (!existsSync(path)) return replayed;
  const { record: expected, isCurrent, scope } = expectationOf(readJsonFile(path));
  const compare = (actual: NodeRecord): string[] =>
    differences(expected, { actual: scope(actual), address: recording.address, exact: options.exact });
  const result: TestResult = { ...replayed, differences: compare(record), isCurrent };
  if (result.differences?.length === 0) return result;

  for (let { plugins } = options, thief = claimant; thief && !result.stolenFrom;) {
    plugins = plugins.filter(({ name }) => name !== thief);
    const next = await replay(recording, { ...options, plugins, debug: undefined });
    const fits = compare(next.record).length === 0 ||
      (gist(next.record) === gist(expected) && gist(record) !== gist(expected));
    if (fits) result.stolenFrom = { owner: next.claimant };
    thief = next.claimant;
  }
  return result;
}
