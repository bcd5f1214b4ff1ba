/** Every folder in fixtures/nodes is a test: a new case needs no new code. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { findRecordings, readJsonFile } from "../../core/recording/format.ts";
import { testRecording } from "../../core/recording/test_recording.ts";
import { plugins, readers } from "../../plugins/builtin/mod.ts";
import { FIXTURES } from "../helpers/command.ts";
import { fixtureTopology } from "./fixture_visit.ts";

for (const recording of [...findRecordings(`${FIXTURES}/nodes`), ...findRecordings(`${FIXTURES}/released`)]) {
  const name = basename(recording.folder);
  Deno.test(`${name} gives exactly its expected record`, async () => {
    const { differences } = await testRecording(recording, { plugins, readers, timeout: 60, exact: true });
    assert.deepEqual(differences, []);
  });

  const path = `${recording.folder}/topology.expected.json`;
  if (!existsSync(path)) continue;
  Deno.test(`${name} gives its topology from the top-level URL`, async () => {
    const topology = await fixtureTopology(name);
    const { nodes, links, infinite, mid, hna } = readJsonFile(path);
    assert.deepEqual({
      nodes: new Set(topology.links.flatMap(({ lastHop, destination }) => [lastHop, destination])).size,
      links: topology.links.length,
      infinite: topology.links.filter(({ cost }) => cost === null).length,
      mid: new Set(Object.values(topology.aliases).flat()).size,
      hna: topology.networks.length,
    }, { nodes, links, infinite, mid, hna });
  });
}
