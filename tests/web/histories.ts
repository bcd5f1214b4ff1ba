/** Histories to make reports of. */
import { DAY, timestamp } from "../../core/model/types.ts";
import { History } from "../../monitor/history/mod.ts";
import { scratch } from "../helpers/command.ts";
import { chainMesh } from "./meshes.ts";

export const LAST_NIGHT = Date.parse("2026-12-20T05:00:00Z");

/**
 * Forty nights of the chain mesh. What hill hears of tower falls by a point a night, to 50%. Hill and those behind
 * it were off from 10 to 9 nights before the last.
 */
export async function chainHistory() {
  const dir = scratch();
  const history = await History.open(dir.file("mesh.db"), "create");
  await history.add((add) => {
    for (let ago = 39; ago >= 0; ago--) {
      const without = ago === 10 || ago === 9 ? [5, 6, 7] : [];
      add(chainMesh({ time: timestamp(LAST_NIGHT - ago * DAY), without, lq: (50 + ago) / 100 }));
    }
  });
  return {
    history,
    [Symbol.dispose]() {
      history.close();
      dir[Symbol.dispose]();
    },
  };
}
