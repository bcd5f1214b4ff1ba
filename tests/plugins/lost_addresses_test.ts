/** An `ok` record replaces the last good one in a merge, so no failure may leave one without addresses. */
import assert from "node:assert/strict";
import { basename } from "node:path";
import { NodeError } from "../../core/model/errors.ts";
import type { NodeRecord } from "../../core/model/types.ts";
import { findRecordings } from "../../core/recording/format.ts";
import { hasAddress } from "../../parsers/addresses.ts";
import { FIXTURES } from "../helpers/command.ts";
import { visitFixture } from "./fixture_visit.ts";

const FAULTS = [{ status: 500 }, { body: "<p>busy" }, new NodeError("unreachable", "connection reset")];

function isUseful(record: NodeRecord): boolean {
  return record.status === "ok" && hasAddress(record.interfaces);
}

for (const name of findRecordings(`${FIXTURES}/nodes`).map(({ folder }) => basename(folder))) {
  const { record, requests } = await visitFixture(name, { olsrPorts: true });
  if (!isUseful(record)) continue;
  Deno.test(`${name} keeps an address or is an error, from whichever request on it fails`, async () => {
    for (const fault of FAULTS) {
      for (let first = 1; first < requests.length; first++) {
        const replies = Object.fromEntries(requests.slice(first).map((path) => [path, fault]));
        const { record } = await visitFixture(name, { replies, olsrPorts: true });
        const right = record.status === "error" ? record.error.kind !== "plugin" : isUseful(record);
        assert.ok(right, `from ${requests[first]}: ${JSON.stringify(record)}`);
      }
    }
  });
}

Deno.test("a status page that ends after the loopback interface is an error", async () => {
  const body = '<PRE ID="ifconfig">1: lo: <UP> mtu 16436\n inet 127.0.0.1/8\n2: eth0: <UP> mtu 1500\n';
  const { record } = await visitFixture("freifunk-broadcom", {
    replies: { "/cgi-bin-status.html": { body } },
  });
  assert.equal(record.status === "error" && record.error.kind, "parse");
});
