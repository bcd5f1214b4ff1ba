import type { MeshWithPast } from "../monitor/past.ts";
import { describeIncident, namerOf } from "../views/incidents.ts";
import { minuteOf } from "../views/words.ts";
import { warn } from "./output.ts";

/** Warns when a history ends in a blackout, or blind, so that what was last seen does not pass for today's. */
export function warnOfBlackout(mesh: MeshWithPast): void {
  for (
    const incident of mesh.past?.open.filter(({ kind }) => kind === "blackout" || kind === "blind") ?? []
  ) {
    warn(
      `${describeIncident(incident, namerOf(mesh))} (since ${
        minuteOf(incident.since)
      }); this shows the mesh as it was last seen`,
    );
  }
}
