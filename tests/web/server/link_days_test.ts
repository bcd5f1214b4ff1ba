import assert from "node:assert/strict";
import { DAY, timestamp } from "../../../core/model/types.ts";
import { examine } from "../../../views/check/mod.ts";
import { LinkDays } from "../../../web/server/link_days.ts";
import { chainHistory, LAST_NIGHT } from "../histories.ts";
import { chainMesh } from "../meshes.ts";

Deno.test("a fading link is found as in the history itself, which is then asked once an hour, and for today alone", async () => {
  using made = await chainHistory();
  const days = new LinkDays();
  /** Adds a crawl in which the link is bad, and returns how often the history was asked for readings. */
  const round = async (time: number) => {
    await made.history.add((add) => add(chainMesh({ time: timestamp(time), lq: 0.2 })));
    const mesh = made.history.mesh();
    let asked = 0;
    const past = await days.keep({ ...mesh.past, series: (query) => (asked++, mesh.past.series(query)) });
    const { findings } = examine({ ...mesh, past }, { only: ["fading-link"] });
    assert.deepEqual(findings, examine(mesh, { only: ["fading-link"] }).findings);
    return [asked, findings.length];
  };
  assert.deepEqual(await round(LAST_NIGHT + DAY), [61, 0]);
  assert.deepEqual(await round(LAST_NIGHT + 2 * DAY), [61, 1]);
  assert.deepEqual(await round(LAST_NIGHT + 2 * DAY + 300_000), [0, 1]);
  assert.deepEqual(await round(LAST_NIGHT + 2 * DAY + 3_600_000), [1, 1]);
});
