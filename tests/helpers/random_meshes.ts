/** Random meshes in which random things go wrong, for properties. */
import fc from "fast-check";
import { sketch } from "./sketches.ts";

const SIZE = 11;
const router = fc.integer({ min: 2, max: SIZE });

/** A tree below router 1 and some shortcuts, as pairs with a cost. */
const shape = fc.tuple(
  fc.tuple(...Array.from({ length: SIZE - 1 }, (_, n) => fc.integer({ min: 1, max: n + 1 }))),
  fc.array(fc.tuple(router, router, fc.constantFrom(1, 5)), { maxLength: 4 }),
).map(([parents, shortcuts]) => [
  ...new Map(
    [...parents.map((parent, n) => [parent, n + 2, 1]), ...shortcuts.filter(([a, b]) => a < b)].map((
      pair,
    ) => [`${pair[0]}-${pair[1]}`, pair]),
  ).values(),
]);

/** One crawl's trouble: who is dead, which links are cut, and whether olsrd still lists what it cannot reach. */
const trouble = (gaps) =>
  fc.record({
    gap: fc.constantFrom(...gaps),
    dead: fc.uniqueArray(router, { maxLength: 2 }),
    cut: fc.uniqueArray(fc.nat(13), { maxLength: 2 }),
    lingers: fc.boolean(),
    isQuiet: fc.boolean(),
    version: fc.constantFrom("1", "1", "2"),
    name: fc.constantFrom(undefined, "alder", "birch"),
  });

function reached(pairs) {
  const up = new Set([1]);
  for (const n of up) for (const [a, b] of pairs) if (a === n || b === n) up.add(a).add(b);
  return up;
}

/** Crawls of one mesh, each with the routers that are truly `up` and the `pairs` that work. The first has no trouble. */
export function stories({ gaps = [1, 1, 3, 60, 3000, 11_000], length = 9, asked = fc.boolean() } = {}) {
  return fc.tuple(shape, fc.array(trouble(gaps), { minLength: 3, maxLength: length }), asked).map(
    ([all, troubles, isAsked]) => {
      let [time, last] = [0, { dead: [], cut: [], lingers: false }];
      return troubles.map(({ gap, isQuiet, version, name, ...own }, index) => {
        const { dead, cut, lingers } = last = isQuiet || index === 0 ? last : own;
        const pairs = all.filter(([a, b], n) => !cut.includes(n) && !dead.includes(a) && !dead.includes(b));
        const up = reached(pairs);
        const listed = all.filter((pair) =>
          up.has(pair[0]) ? pairs.includes(pair) : lingers && !up.has(pair[1])
        );
        const gateways = [4, 9].filter((n) => lingers || up.has(n)).map((n) => `g${n}`);
        const words = [
          isAsked || listed.length === 0 ? "@1" : "",
          "hna",
          ...gateways,
          ...listed.map(([a, b, cost]) => `${a}-${b}:${cost}`),
        ];
        time += gap;
        const visits = [2, 5].filter((n) => up.has(n)).map((
          n,
        ) => [n, {
          hostname: `roof-${n}`,
          firmware: { type: "Acme", version },
          uptime: 60 * time + 7,
          load: 1,
        }]);
        const dump = sketch(time, words.join(" "), Object.fromEntries(visits));
        if (gateways.length > 0) delete dump.topology.showsNetworks;
        return {
          dump: name ? { ...dump, names: { [`192.0.2.${index % 2 + 3}`]: { hostname: name } } } : dump,
          up,
          pairs,
        };
      });
    },
  );
}

/** All that a history answers, now and after each of some dumps. */
export function answersOf({ history }, dumps) {
  return [...dumps.map(({ time }) => Date.parse(time)), undefined].map((time) => {
    const { past, ...mesh } = history.mesh(time);
    return {
      mesh,
      availability: [...mesh.routers.keys()].map(past.availability),
      ...time ? {} : { incidents: past.incidents(), events: past.events() },
    };
  });
}

/** The options of a seeded property. `FUZZ_RUNS` makes it longer. */
export const seeded = (seed: number, runs: number) => ({
  seed,
  numRuns: Math.max(runs, Number(Deno.env.get("FUZZ_RUNS") ?? 0) / 20),
});
