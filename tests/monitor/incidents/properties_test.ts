import assert from "node:assert/strict";
import fc from "fast-check";
import { meshOf } from "../../../core/mesh/build.ts";
import { crawlOf } from "../../../monitor/incidents/crawls.ts";
import { byStart, isLoss } from "../../../monitor/incidents/incident.ts";
import { emptyState } from "../../../monitor/incidents/state.ts";
import { step } from "../../../monitor/incidents/step.ts";
import { historyOf, merged } from "../../helpers/histories.ts";
import { answersOf, seeded, stories } from "../../helpers/random_meshes.ts";
import { ip, stepped } from "../../helpers/sketches.ts";

const ASKED = { asked: fc.constant(true) };

Deno.test("each router without a path is in exactly one incident, in a merge too, and the step changes no earlier state", () => {
  fc.assert(
    fc.property(stories(ASKED), (story) => {
      let state = emptyState();
      story.forEach(({ dump, up }, index) => {
        const snapshot = () =>
          structuredClone([
            state.presence,
            state.open,
            state.gateways,
            [...state.families.values()].map(({ up, links }) => [up, links]),
          ]);
        const before = snapshot();
        const { state: next } = step(state, crawlOf(dump, [4]));
        assert.deepEqual(snapshot(), before);
        state = next;
        const down = [...story[0].up].filter((n) => !up.has(n)).map(ip).sort();
        const losses = [...state.open.values()].map(({ incident }) => incident).filter(isLoss);
        assert.deepEqual(losses.flatMap(({ routers }) => routers).sort(), down);
        const { routers } = meshOf(merged(...story.slice(0, index + 1).map((each) => each.dump)));
        assert.deepEqual(
          [...routers.values()].filter(({ state }) => state === "gone").map(({ id }) => id).sort(),
          down,
        );
      });
    }),
    seeded(1, 150),
  );
});

Deno.test("a fresh outage is connected, and its links are just those that it had to the rest", () => {
  fc.assert(
    fc.property(stories({ ...ASKED, gaps: [3, 60] }), (story) => {
      story.slice(1).forEach(({ dump, up }, index) => {
        const { incidents } = stepped(story.slice(0, index + 2).map((each) => each.dump));
        const pairs = story[index].pairs.flatMap(([a, b]) => [[a, b], [b, a]]).map((ends) => ends.map(ip));
        const isUp = (address) => [...up].map(ip).includes(address);
        for (const { kind, since, partOf, routers, heads, links } of incidents) {
          if (kind !== "outage" || since !== dump.time || partOf) continue;
          const border = pairs.filter(([a, b]) => isUp(a) && routers.includes(b));
          assert.deepEqual(links.map(String).sort(), border.map(String).sort());
          if (routers.length > 1) assert.deepEqual(new Set(heads), new Set(border.map(([, head]) => head)));
          const part = new Set([routers[0]]);
          for (const id of part) for (const [a, b] of pairs) if (a === id && !isUp(b)) part.add(b);
          assert.deepEqual(part, new Set(routers));
        }
      });
    }),
    seeded(2, 100),
  );
});

Deno.test("the same crawls in any order give a history the incidents of the step, with the same ids and events", async () => {
  const shuffled = stories().chain((story) => {
    const dumps = story.map(({ dump }) => dump);
    return fc.tuple(fc.constant(dumps), fc.shuffledSubarray(dumps, { minLength: dumps.length }));
  });
  await fc.assert(
    fc.asyncProperty(shuffled, async ([dumps, order]) => {
      using inOrder = await historyOf();
      await inOrder.history.add((add) => dumps.forEach((dump) => add(dump, { force: true })));
      using mixed = await historyOf(order, { force: true });
      assert.deepEqual(inOrder.incidents(), stepped(dumps).incidents.sort(byStart));
      assert.deepEqual(answersOf(mixed, dumps), answersOf(inOrder, dumps));
    }),
    seeded(3, 25),
  );
});
