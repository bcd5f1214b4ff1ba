import assert from "node:assert/strict";
import { linkPeers } from "../../../core/graph/peer_links.ts";
import { meshOf } from "../../../core/mesh/build.ts";
import { formatBriefDiff } from "../../../views/diff/brief.ts";
import { diff } from "../../../views/diff/mod.ts";
import { assertFits, nightly, PLAIN, WIDE } from "../../helpers/answers.ts";
import {
  A,
  addresses,
  B,
  C,
  chain,
  D,
  dumpOf,
  E,
  failed,
  HOSTILE,
  iface,
  link,
  ok,
} from "../../helpers/dumps.ts";

function brief(before, after, options = {}) {
  return formatBriefDiff(diff(before, after, options), { mesh: meshOf(after), screen: PLAIN });
}

const WHOLE = dumpOf({ [E]: ok([], { hostname: "tower" }) }, { links: chain([A, B, E, C, D]) });
const REST = dumpOf({}, { links: chain([A, B]) });

Deno.test("an outage is one entry with its links, and so is its end", () => {
  const entry = `${E} (tower), and 2 routers behind it\n             ${C}, ${D}\n`;
  assert.equal(brief(WHOLE, REST), `went       ${entry.replace(",", " is gone,")}`);
  assert.equal(brief(REST, WHOLE), `came       ${entry}`);
  const { outages, nodes, links } = diff(WHOLE, REST);
  assert.deepEqual([outages, nodes.went.length, links.went.length], [
    [{ nodes: [E, C, D], heads: [E], links: [[B, E]], cutOff: 2 }],
    3,
    3,
  ]);
});

Deno.test("a router that a merged dump keeps as gone went once", () => {
  const [first, second] = [nightly([WHOLE, REST], 1), nightly([WHOLE, REST, REST])];
  assert.deepEqual(diff(WHOLE, first).nodes.went.map(({ id }) => id), [C, D, E]);
  assert.equal(brief(first, second), "No differences\n");
  assert.equal(brief(second, REST), "No differences\n");
});

Deno.test("a renumbered router neither went nor came, and keeps its links", () => {
  const at = (id: string) =>
    dumpOf({ [id]: ok([iface("wlan0", [id], { mac: "02:00:00:00:00:09" })], { hostname: "roof" }) }, {
      links: chain([A, B, id]),
    });
  const { nodes, links } = diff(at(C), at(D));
  assert.deepEqual([nodes.went, nodes.came, links], [[], [], { came: [], went: [], changed: [] }]);
  assert.deepEqual(nodes.changed[0].changes[0], { field: "id", old: C, new: D });
});

Deno.test("on Babel, the links of routers that could not be read neither went nor came", () => {
  const babel = (nodes) => {
    const dump = dumpOf(nodes, { routers: [A, B] });
    linkPeers(dump);
    return dump;
  };
  const hears = (...ids: string[]) =>
    ok([], { uptime: 9000, peers: ids.map((address) => ({ address, lq: 1, nlq: 1 })) });
  const [read, unread] = [babel({ [A]: hears(B), [B]: hears(A) }), babel({ [A]: failed(), [B]: failed() })];
  assert.deepEqual([diff(read, unread).links.went, diff(unread, read).links.came], [[], []]);
  assert.equal(diff(read, babel({ [A]: hears(), [B]: hears() })).links.went.length, 1);
});

Deno.test("the factor decides which change in cost counts", () => {
  const [before, after] = [2, 3].map((cost) => dumpOf({}, { links: link([A, B], { cost }) }));
  assert.equal(brief(before, after), "No differences\n");
  assert.equal(brief(before, after, { costFactor: 1.5 }), `cost rose  ${A} - ${B}: 2 -> 3\n`);
  assert.equal(brief(after, before, { costFactor: 1.5 }), `cost fell  ${A} - ${B}: 3 -> 2\n`);
});

Deno.test("many differences fit one screen: like ones are one entry, and no kind is crowded out", () => {
  const ids = addresses(200);
  const side = (isNew: boolean) =>
    dumpOf(
      Object.fromEntries(ids.map((id, n) => [
        id,
        isNew && n % 4 === 0 ? failed() : ok([], {
          hostname: (isNew ? WIDE : HOSTILE).repeat(3) + n,
          firmware: { type: "Acme", version: isNew ? "2" : "1" },
        }),
      ])),
      { links: ids.slice(1).flatMap((id, n) => link([ids[n], id], { cost: isNew ? 3 + n : 1 })) },
    );
  const text = brief(side(false), side(true));
  assertFits(text);
  for (
    const part of [
      /^failed +50 routers: timeout$/m,
      /150 routers: version 1 -> 2/,
      /^cost rose +10.0.0.198/m,
      /--all/,
    ]
  ) {
    assert.match(text, part);
  }
});
