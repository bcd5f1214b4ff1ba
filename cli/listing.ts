import { meshOf } from "../core/mesh/build.ts";
import { sortByAddress } from "../core/model/address.ts";
import type { Dump, NodeRecord } from "../core/model/types.ts";
import { details, summaryLine } from "../views/ff_spider/text.ts";
import { printLines } from "./output.ts";

/** Prints what `-v` (a line for each node) or `-vv` (all details) asks for, in address order. */
export async function printNodes(dump: Dump, verbosity: number): Promise<void> {
  if (verbosity === 0) return;
  const routers = verbosity > 1 ? meshOf(dump).byAddress : undefined;
  const show = (address: string, record: NodeRecord): string =>
    routers ? details(address, record, routers.get(address)) : summaryLine(address, record);
  await printLines(
    sortByAddress(dump.nodes, ([address]) => address).map(([address, record]) => show(address, record)),
  );
}
