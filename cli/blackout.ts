import type { MeshWithPast } from "../monitor/past.ts";
import { describeBlackout } from "../views/check/blackout.ts";
import { warn } from "./output.ts";

/** Warns when a history ends in a blackout, so that its last good state does not pass for today's. */
export function warnOfBlackout({ past }: MeshWithPast): void {
  if (past?.blackoutSince === undefined) return;
  warn(`${describeBlackout(past.blackoutSince)}; this is the mesh as it was before`);
}
