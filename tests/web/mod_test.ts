import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { Script } from "node:vm";
import { htmlReport } from "../../web/mod.ts";
import { pageScript } from "../../web/script.ts";
import { MARKUP, markupMesh, NOW, smallMesh, townMesh } from "./meshes.ts";

const BROWSER = new URL("../../web/browser/", import.meta.url);
const check = { now: NOW };

function between(html: string, [start, end]: [string, string]): string {
  const from = html.indexOf(start) + start.length;
  return html.slice(from, html.indexOf(end, from));
}

Deno.test("a dump always gives the same page, whatever the order of its nodes and links", () => {
  const { topology, nodes } = townMesh(40);
  const reversed = {
    topology: { ...topology!, links: topology!.links.toReversed() },
    nodes: new Map([...nodes].reverse()),
  };
  assert.equal(htmlReport(reversed, { check }), htmlReport({ topology, nodes }, { check }));
});

Deno.test("markup in a node's text or the title adds no tag or comment, and arrives whole", () => {
  const html = htmlReport(markupMesh(), { title: MARKUP });
  assert.equal(html.split("<").length, htmlReport(smallMesh()).split("<").length);
  const data = JSON.parse(between(html, ['id="data">', "</script>"]));
  assert.equal(data.nodes[0].record.hostname, MARKUP);
  assert.equal(data.nodes[2].record.firmware.version, "\\u202eevil");
});

Deno.test("the policy allows the page's own script and style, and nothing from a network", () => {
  const html = htmlReport(smallMesh());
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

Deno.test("the joined script compiles, and holds nothing that would end its element or parse markup", () => {
  const script = pageScript();
  assert.doesNotThrow(() => new Script(script));
  assert.doesNotMatch(script, /<\/script|<!--|innerHTML|outerHTML|insertAdjacentHTML/i);
});

Deno.test("every browser module is type-checked, and is in the script after those that it imports", () => {
  const script = pageScript();
  const sources = new Map(
    Array.from(
      Deno.readDirSync(BROWSER),
      ({ name }) => [name, Deno.readTextFileSync(new URL(name, BROWSER))],
    ),
  );
  const placeOf = (name: string) => script.indexOf(sources.get(name)!.split(/^(?:import|export) /m)[0]!);
  for (const [name, source] of sources) {
    assert.ok(source.startsWith("// @ts-check"), name);
    assert.notEqual(placeOf(name), -1, `${name} is missing`);
    for (const [, needed] of source.matchAll(/ from "\.\/(\w+\.js)";$/gm)) {
      assert.ok(placeOf(needed!) < placeOf(name), `${name} comes before ${needed}`);
    }
  }
});
