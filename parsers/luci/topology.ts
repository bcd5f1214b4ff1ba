/** The mesh, from whichever form a LuCI has olsrd's tables in. */
import type { TopologyFacts } from "../../core/plugin.ts";
import { TopologyBuilder } from "../../core/topology/builder.ts";
import { readJsoninfo } from "../../core/topology/jsoninfo.ts";
import { readTables, type Table } from "../../core/topology/tables.ts";

export interface Mesh {
  topology: TopologyFacts;
  /** The rows that could not be read. */
  problems: string[];
}

/** One topology of all `tables` and jsoninfo `replies`. Never throws. */
export function buildMesh({ tables = [], replies = [] }: {
  tables?: Table[];
  replies?: unknown[];
}): Mesh {
  const builder = new TopologyBuilder();
  readTables(tables, builder);
  for (const reply of replies) readJsoninfo(reply, builder);
  return { topology: builder.build(), problems: builder.problems };
}
