import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { Script } from "node:vm";
import { pageAssets } from "../../web/build.ts";
import { MARKUP, markupMesh, reportOf, smallMesh, townMesh } from "./meshes.ts";

function between(html: string, [start, end]: [string, string]): string {
  const from = html.indexOf(start) + start.length;
  return html.slice(from, html.indexOf(end, from));
}

Deno.test("a dump always gives the same page, whatever the order of its nodes and links", async () => {
  const { topology, nodes } = townMesh(40);
  const reversed = {
    topology: { ...topology!, links: topology!.links.toReversed() },
    nodes: new Map([...nodes].reverse()),
  };
  assert.equal(await reportOf(reversed), await reportOf({ topology, nodes }));
});

Deno.test("markup in a node's text or the title adds no tag or comment, and arrives whole", async () => {
  const html = await reportOf(markupMesh(), { title: MARKUP });
  assert.equal(html.split("<").length, (await reportOf(smallMesh())).split("<").length);
  const data = JSON.parse(between(html, ['id="data">', "</script>"]));
  assert.equal(data.nodes[0].record.hostname, MARKUP);
  assert.equal(data.nodes[2].record.firmware.version, "\\u202eevil");
});

Deno.test("the policy allows the page's own script and style, and nothing from a network", async () => {
  const html = await reportOf(smallMesh());
  const hash = (marks: [string, string]) =>
    createHash("sha256").update(between(html, marks)).digest("base64");
  assert.deepEqual(between(html, ['Policy" content="', '"']).split("; "), [
    "default-src 'none'",
    `script-src 'sha256-${hash(['<script type="module">', "</script>"])}'`,
    `style-src 'sha256-${hash(["<style>", "</style>"])}'`,
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ]);
});

Deno.test("the script compiles, and holds nothing that would end its element", async () => {
  const { script, style } = await pageAssets();
  assert.doesNotThrow(() => new Script(script));
  assert.doesNotMatch(script + style, /<\/(script|style)|<!--/i);
});
