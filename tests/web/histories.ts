/** Histories to make reports of. */
import { DAY, type Dump, HOUR, MINUTE, timestamp } from "../../core/model/types.ts";
import { historyOf } from "../helpers/histories.ts";
import { chainMesh } from "./meshes.ts";

export const LAST_NIGHT = Date.parse("2026-12-20T05:00:00Z");

/** In one transaction, which is quicker. */
async function historyOfAll(dumps: Dump[]) {
  const made = await historyOf();
  await made.history.add((add) => dumps.forEach((dump) => add(dump)));
  return made;
}

/**
 * Forty nights of the chain mesh. What hill hears of tower falls by a point a night, to 50%. Hill and those behind
 * it were off from 10 to 9 nights before the last.
 */
export function chainHistory() {
  return historyOfAll(
    Array.from({ length: 40 }, (_, night) => 39 - night).map((ago) => {
      const without = ago === 10 || ago === 9 ? [5, 6, 7] : [];
      return chainMesh({ time: timestamp(LAST_NIGHT - ago * DAY), without, lq: (50 + ago) / 100 });
    }),
  );
}

/** Two days of it, hour by hour. Barn was off thrice for an hour, and has been for three; market for 12 minutes. */
export function restlessHistory() {
  const hours = Array.from({ length: 48 }, (_, hour) => 48 - hour).map((ago) =>
    chainMesh({
      time: timestamp(LAST_NIGHT - ago * HOUR),
      without: [40, 22, 20, 3, 2, 1].includes(ago) ? [7] : [],
    })
  );
  const last = [12, 0].map((ago) =>
    chainMesh({ time: timestamp(LAST_NIGHT - ago * MINUTE), without: [4, 7] })
  );
  return historyOfAll([...hours, ...last]);
}
