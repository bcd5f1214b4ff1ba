import { sortByAddress } from "../core/model/address.ts";
import type { Dump } from "../core/model/types.ts";
import { details, summaryLine } from "../views/ff_spider/text.ts";
import { printLines } from "./output.ts";

/** Prints what `-v` (a line for each node) or `-vv` (all details) asks for, in address order. */
export async function printNodes({ nodes }: Dump, verbosity: number): Promise<void> {
  if (verbosity === 0) return;
  const show = verbosity === 1 ? summaryLine : details;
  await printLines(
    sortByAddress(nodes, ([address]) => address).map(([address, record]) => show(address, record)),
  );
}
