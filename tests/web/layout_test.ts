import assert from "node:assert/strict";
import { clearImmediate, setImmediate } from "node:timers";
import fc from "fast-check";
import type { Point } from "../../web/data/types.ts";
import { layOutByLinks } from "../../web/layout/by_links.ts";
import { Drafter } from "../../web/layout/drafter.ts";
import { stepsFor } from "../../web/layout/forces.ts";
import { type Graph, graphOf, LINK_LENGTH, partsOf } from "../../web/layout/graph.ts";
import { type Box, boxOf } from "../../web/layout/pack.ts";

function graph(size: number, pairs: number[][] = []): Graph {
  return graphOf(size, pairs.map(([source, target]) => ({ source: source!, target: target! })));
}

const range = (length: number): number[] => Array.from({ length }, (_, i) => i);
const distance = (a?: Point, b?: Point): number => Math.hypot(a![0] - b![0], a![1] - b![1]);

function apart(a: Box, b: Box): boolean {
  return a.left + a.width < b.left || b.left + b.width < a.left || a.top + a.height < b.top ||
    b.top + b.height < a.top;
}

const graphs = fc.integer({ min: 1, max: 25 }).chain((size) =>
  fc.uniqueArray(fc.tuple(fc.nat(size - 1), fc.nat(size - 1)), { maxLength: 60, selector: String })
    .map((pairs) => graph(size, pairs.filter(([a, b]) => a < b)))
);

Deno.test("every node gets a place of its own, and no two parts of a mesh overlap", async () => {
  await fc.assert(
    fc.asyncProperty(graphs, async (mesh) => {
      const { points } = await layOutByLinks(mesh);
      assert.ok(points.flat().every(Number.isFinite));
      assert.equal(new Set(points.map(String)).size, mesh.length);
      const boxes = partsOf(mesh).map((part) => boxOf(part.map((node) => points[node]!)));
      boxes.forEach((box, i) => assert.ok(boxes.slice(0, i).every((other) => apart(box, other))));
    }),
    { seed: 1, numRuns: 40 },
  );
});

Deno.test("a grid is drawn unfolded", async () => {
  const side = 15;
  const pairs = range(side * side).flatMap((i) => [[i, i + side], ...(i + 1) % side ? [[i, i + 1]] : []]);
  const { points } = await layOutByLinks(graph(side * side, pairs.filter(([, b]) => b! < side * side)));
  const turns = range(side * (side - 1)).filter((i) => (i + 1) % side).map((i) => {
    const [a, b, c] = [points[i]!, points[i + 1]!, points[i + side]!];
    return Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
  });
  assert.equal(new Set(turns).size, 1);
});

Deno.test("a chain lies across the screen", async () => {
  for (const size of [3, 4, 5, 12]) {
    const { width, height } = boxOf(
      (await layOutByLinks(graph(size, range(size - 1).map((i) => [i, i + 1])))).points,
    );
    assert.ok(width > height, `${size} nodes`);
  }
});

Deno.test("split-off parts and lone nodes lie below the mesh, under captions", async () => {
  const { points, captions } = await layOutByLinks(graph(6, [[0, 1], [1, 2], [3, 4]]));
  assert.deepEqual(captions.map(({ text }) => text), ["Split off", "No known links"]);
  const lowest = Math.max(...points.slice(0, 3).map(([, y]) => y));
  assert.ok(lowest < captions[0]!.at[1] && captions[0]!.at[1] < points[3]![1]);
  assert.ok(captions[1]!.at[1] < points[5]![1]);
});

Deno.test("nodes without any links form a grid that is wider than high", async () => {
  const { points } = await layOutByLinks(graph(100));
  const [columns, rows] = [0, 1].map((axis) => new Set(points.map((point) => point[axis])).size);
  assert.deepEqual([columns, rows], [13, 8]);
});

Deno.test("the work of a layout does not grow with the mesh", () => {
  const work = (size: number) => stepsFor(graph(size)) * size;
  assert.ok(work(100_000) <= work(10_000) * 1.1);
});

const ring = (size: number) => range(size).map((i) => [i, (i + 1) % size]);
const names = (size: number) => range(size).map((i) => `roof-${i}`);

Deno.test("from round to round routers stay where they are, and a new one lies beside its neighbour", async () => {
  const drafter = new Drafter();
  const before = await drafter.draw(graph(12, ring(12)), names(12));
  const { points } = await drafter.draw(graph(13, [...ring(12).slice(1), [3, 12]]), names(13));
  assert.deepEqual(points.slice(0, 12), before.points);
  assert.ok(distance(points[3], points[12]) < LINK_LENGTH);
});

Deno.test("a mesh that has changed its shape is drawn anew", async () => {
  const drafter = new Drafter();
  await drafter.draw(graph(12, ring(12)), names(12));
  const star = graph(12, range(11).map((i) => [0, i + 1]));
  assert.deepEqual(await drafter.draw(star, names(12)), await layOutByLinks(star));
});

Deno.test("a layout lets other work run before it ends", async () => {
  let turns = 0;
  let timer;
  const count = () => timer = setImmediate(() => (turns++, count()));
  count();
  await layOutByLinks(graph(100, ring(100)));
  clearImmediate(timer);
  assert.ok(turns >= 20, String(turns));
});
