import assert from "node:assert/strict";
import { printable } from "../../../core/text/format.ts";
import { toDot } from "../../../views/export/dot.ts";
import { isInstalled } from "../../helpers/command.ts";
import { A, B, C, D, E, HOSTILE } from "../../helpers/dumps.ts";
import { HOSTILE_MESH, ODD_IDS, pipe, SAMPLE } from "./sample.ts";

Deno.test("the graph shows states, gateways, costs and infinite links", () => {
  assert.deepEqual(toDot(SAMPLE).split("\n").slice(2), [
    `  "${A}" [label="roof\\n${A}", fillcolor=palegreen, peripheries=2];`,
    `  "${B}" [label="${B}", fillcolor=khaki];`,
    `  "${C}" [label="${C}", fillcolor=lightpink];`,
    `  "${D}" [label="${D}", fillcolor=gray92];`,
    `  "${E}" [label="${E}", fillcolor=gray60];`,
    `  "${A}" -- "${B}" [label="2.5"];`,
    `  "${B}" -- "${C}" [label=""];`,
    `  "${C}" -- "${D}" [label="infinite", style=dashed, color=red];`,
    "}",
    "",
  ]);
});

Deno.test(
  "Graphviz draws each router once, and a hostile name as text",
  { ignore: !isInstalled("dot") },
  async () => {
    const { code, stdout, stderr } = await pipe(["dot", "-Tjson"], toDot(HOSTILE_MESH));
    assert.deepEqual([code, stderr], [0, ""]);
    const { objects, edges } = JSON.parse(stdout);
    assert.deepEqual([objects.length, edges.length], [ODD_IDS.length, ODD_IDS.length - 1]);
    assert.deepEqual(objects[0]._ldraw_.flatMap(({ text }: { text?: string }) => text ?? []), [
      printable(HOSTILE),
      A,
    ]);
  },
);
