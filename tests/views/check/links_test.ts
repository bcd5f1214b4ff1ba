import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import type { Link, Wlan } from "../../../core/model/types.ts";
import { examine } from "../../../views/check/mod.ts";
import { portraitOf } from "../../../views/show/mod.ts";
import { formatPortrait } from "../../../views/show/text.ts";
import { A, B, C, chain, dumpOf, iface, link, ok } from "../../helpers/dumps.ts";
import { headlines, ruleNamed } from "./run.ts";

const infinite = ruleNamed("infinite-link");
const poor = ruleNamed("poor-link");
const oneSided = ruleNamed("one-sided-link");
const bssid = ruleNamed("bssid-mismatch");

function linked(quality: Partial<Link>, metric?: string) {
  return dumpOf({}, { links: link([A, B], quality), metric });
}

Deno.test("an infinite link is one finding, with what both ends report", () => {
  const findings = infinite(linked({ lq: 0.05, cost: null }));
  assert.deepEqual(headlines(findings), [`warning: ${A} - ${B}: infinite cost`]);
  assert.deepEqual(findings[0]?.evidence, [
    `${A} reports LQ 0.05, NLQ 1, cost infinite`,
    `${B} reports LQ 1, NLQ 0.05, cost infinite`,
  ]);
});

Deno.test("a link that is infinite in one direction says so", () => {
  const links = [{ lastHop: A, destination: B, cost: null }, { lastHop: B, destination: A, cost: 2 }];
  assert.match(infinite(dumpOf({}, { links }))[0]!.message, /in one direction$/);
});

Deno.test("a link with a high cost, or with none, is not infinite", () => {
  assert.deepEqual(
    infinite(dumpOf({}, { links: [...link([A, B], { cost: 99 }), { lastHop: B, destination: C }] })),
    [],
  );
});

Deno.test("links at or above the limit are poor, the poorest first", () => {
  const dump = dumpOf({}, { links: [...link([A, B], { cost: 10 }), ...link([B, C], { cost: 25.12345 })] });
  assert.deepEqual(headlines(poor(dump)), [
    `warning: ${B} - ${C}: ETX 25.123`,
    `warning: ${A} - ${B}: ETX 10`,
  ]);
  assert.equal(poor(dump, { poorEtx: 11 }).length, 1);
});

Deno.test("a fair link, an infinite one, and a cost that is not ETX are not poor", () => {
  for (
    const dump of [
      linked({ cost: 9.9 }),
      linked({ cost: null }),
      linked({ cost: 2_105_088 }, "ff_dat_metric"),
    ]
  ) {
    assert.deepEqual(poor(dump), []);
  }
});

Deno.test("a one-sided link names the end that hears badly, from either row alone", () => {
  const expected = [`warning: ${B} hears 20% of ${A}, which hears 95% of it`];
  for (const row of link([A, B], { lq: 0.95, nlq: 0.2 })) {
    assert.deepEqual(headlines(oneSided(dumpOf({}, { links: [row] }))), expected);
  }
});

Deno.test("a steered link, one that is bad both ways, and an infinite one are not one-sided", () => {
  for (const quality of [{ nlq: 0.396 }, { lq: 0.4, nlq: 0.1 }, { nlq: 0.05, cost: null }]) {
    assert.deepEqual(oneSided(linked(quality)), []);
  }
});

const CELL: Wlan = { mode: "Ad_Hoc", ssid: "mesh", channel: 4, bssid: "02:00:00:00:00:01" };
const OTHER_CELL: Wlan = { ...CELL, bssid: "02:00:00:00:00:02" };

function radios(others: Wlan[], links = chain([A, B])) {
  const router = (all: Wlan[]) => ok(all.map((wlan, n) => iface(`wlan${n}`, [], { wlan })));
  return dumpOf({ [A]: router([CELL]), [B]: router(others) }, { links });
}

Deno.test("ad-hoc neighbours in different cells are found", () => {
  const findings = bssid(radios([OTHER_CELL]));
  assert.deepEqual(headlines(findings), [
    `warning: ${A} - ${B}: different BSSIDs for SSID "mesh" on channel 4`,
  ]);
  assert.deepEqual(findings[0]?.evidence, [
    `${A}: ${CELL.bssid} on wlan0`,
    `${B}: ${OTHER_CELL.bssid} on wlan0`,
  ]);
});

for (
  const [what, dump] of Object.entries({
    "one cell": radios([CELL]),
    "a second radio in the right cell": radios([OTHER_CELL, CELL]),
    "another channel": radios([{ ...OTHER_CELL, channel: 5 }]),
    "another SSID": radios([{ ...OTHER_CELL, ssid: "backbone" }]),
    "802.11s": radios([{ ...OTHER_CELL, mode: "Mesh" }]),
    "an unknown BSSID": radios([{ ...CELL, bssid: undefined }]),
    "no link between them": radios([OTHER_CELL], chain([A, C, B])),
  })
) {
  Deno.test(`routers with ${what} have no BSSID mismatch`, () => assert.deepEqual(bssid(dump), []));
}

Deno.test("a poor radio link is found though a tunnel carries the traffic, and show has both", () => {
  const hears = (address) =>
    ok([], {
      peers: [{ address, type: "radio", lq: 0.125, signal: -92 }, { address, type: "tunnel", lq: 1 }],
    });
  const mesh = meshOf(dumpOf({ [A]: hears(B), [B]: hears(A) }, { links: link([A, B]) }));
  assert.deepEqual(examine(mesh, { only: ["poor-link"] }).findings.map(({ message }) => message), [
    `${A} - ${B} by radio: ETX 64`,
  ]);
  const text = formatPortrait(portraitOf(mesh, mesh.routers.get(A)), {
    mesh,
    screen: { columns: 80 },
    now: new Date(),
  });
  assert.match(text, /100% +100% +tunnel\n.* 13% +13% +-92 dBm +radio\n/);
});
