/** Replays one recording against the plugins, and judges the result. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readNode } from "../crawl/read_node.ts";
import type { VisitOptions } from "../crawl/visit.ts";
import type { NodeRecord } from "../model/types.ts";
import { asObject } from "../model/values.ts";
import type { Plugin } from "../plugin.ts";
import { readJsonFile, type Recording } from "../recording/format.ts";
import { replayNetwork } from "../recording/replay.ts";
import { differences } from "./compare.ts";
import { expectationOf, EXPECTED } from "./expected.ts";

export interface TestOptions extends Pick<VisitOptions, "plugins" | "readers" | "timeout" | "debug"> {
  /** Whether facts that `expected.json` does not have are differences too. */
  exact: boolean;
}

export interface TestResult {
  record: NodeRecord;
  /** The name of the plugin that claimed the recording. */
  claimant?: string;
  /** Missing when the recording has no `expected.json`. */
  differences?: string[];
  /** Whether this release wrote its `expected.json`. */
  isCurrent?: boolean;
  /** Set when the claimant stands in the way of the expected result: of this plugin, or of no claim at all. */
  stolenFrom?: { owner?: string };
}

async function replay(
  recording: Recording,
  options: TestOptions,
): Promise<{ record: NodeRecord; by?: Plugin }> {
  const { address, port, options: { thorough = true, olsrPorts = true } = {} } = recording;
  let by: Plugin | undefined;
  const network = replayNetwork([recording]);
  const onClaim = (plugin: Plugin): void => void (by = plugin);
  const record = await readNode({ address, port }, { ...options, network, thorough, olsrPorts, onClaim });
  return { record, by };
}

/** What a record is at a glance: its firmware's type, or its kind of error. */
function gist(record: unknown): unknown {
  const { firmware, error } = asObject(record);
  return asObject(firmware).type ?? asObject(error).kind;
}

/** Replays a recording with the flags that it was made with. Rejects with a `SpiderError` when it cannot be read. */
export async function testRecording(recording: Recording, options: TestOptions): Promise<TestResult> {
  const { record, by } = await replay(recording, options);
  const path = join(recording.folder, EXPECTED);
  if (!existsSync(path)) return { record, claimant: by?.name };
  const { record: expected, isCurrent, scope } = expectationOf(readJsonFile(path));
  const compare = (actual: NodeRecord): string[] =>
    differences(expected, { actual: scope(actual), address: recording.address, exact: options.exact });
  const result: TestResult = { record, claimant: by?.name, differences: compare(record), isCurrent };
  if (result.differences?.length === 0) return result;

  for (let { plugins } = options, thief = by; thief && !result.stolenFrom;) {
    plugins = plugins.filter((plugin) => plugin !== thief);
    const next = await replay(recording, { ...options, plugins, debug: undefined });
    const fits = compare(next.record).length === 0 ||
      (gist(next.record) === gist(expected) && gist(record) !== gist(expected));
    if (fits) result.stolenFrom = { owner: next.by?.name };
    thief = next.by;
  }
  return result;
}
