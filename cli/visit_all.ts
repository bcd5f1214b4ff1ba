/** `visitWithProgress`, for callers that take each record by its address. */
import type { Target } from "../core/crawl/visit.ts";
import type { VisitTargetsOptions } from "../core/crawl/visit_targets.ts";
import type { NodeRecord } from "../core/model/types.ts";
import { visitWithProgress } from "./progress.ts";

export { Interrupted } from "./progress.ts";
export { assertAnswered } from "./visiting.ts";

export async function visitAll(
  targets: Target[],
  options: VisitTargetsOptions & { onRecord: (address: string, record: NodeRecord) => void },
): Promise<void> {
  for (const { target, record } of await visitWithProgress(targets, options)) {
    options.onRecord(target.address, record);
  }
}
