/** Visits a router of fixtures/nodes with the built-in plugins, with some of its replies changed. */
import { fileURLToPath } from "node:url";
import { readNode } from "../../core/crawl/read_node.ts";
import { loadTopology } from "../../core/crawl/topology_source.ts";
import type { VisitOptions } from "../../core/crawl/visit.ts";
import type { NodeRecord, Topology } from "../../core/model/types.ts";
import { readRecording } from "../../core/recording/format.ts";
import { replayNetwork } from "../../core/recording/replay.ts";
import { plugins, readers } from "../../plugins/builtin/mod.ts";

export interface Changes extends Partial<Pick<VisitOptions, "thorough" | "olsrPorts" | "plugins">> {
  /** By path, with `:PORT` before it unless that is 80: another reply, or an error in its place. */
  replies?: Record<string, { status?: number; location?: string; body?: string } | Error>;
}

function prepare(name: string, { replies = {}, thorough = false, olsrPorts = false, ...others }: Changes) {
  const recording = readRecording(fileURLToPath(new URL(`../../fixtures/nodes/${name}`, import.meta.url)));
  const replay = replayNetwork([recording]);
  const requests: string[] = [];
  const network: VisitOptions["network"] = (host) => (request, deadline) => {
    const key = request.port === 80 ? request.path : `:${request.port}${request.path}`;
    requests.push(key);
    const reply = replies[key];
    if (!reply) return replay(host)(request, deadline);
    return reply instanceof Error ? Promise.reject(reply) : Promise.resolve({
      status: reply.status ?? 200,
      headers: new Map(reply.location ? [["location", reply.location]] : []),
      body: new TextEncoder().encode(reply.body),
    });
  };
  const options = { plugins, readers, network, timeout: 60, thorough, olsrPorts, ...others };
  return { address: recording.address, options, requests };
}

/** The router's record, and the requests that it took. */
export async function visitFixture(
  name: string,
  changes: Changes = {},
): Promise<{ record: NodeRecord; requests: string[] }> {
  const { address, options, requests } = prepare(name, changes);
  return { record: await readNode({ address }, options), requests };
}

/** The topology from the router's top-level URL. Rejects as the `topology` command fails. */
export async function fixtureTopology(name: string, changes: Changes = {}): Promise<Topology> {
  const { address, options } = prepare(name, changes);
  return (await loadTopology([`http://${address}`], options)).topology;
}
