/** Holds each folder to what it may import. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { ROOT } from "./helpers/command.ts";

const PURE_CORE = /^core\/(plugin\.ts|model\/|text\/|topology\/)/;
const PURE = /^core\/(model|text|graph|merge|mesh)\/|^monitor\/(incidents\/|\w+\.ts)/;

/** For each folder: the project's files, and the packages, that its modules may import. */
const ALLOWED = {
  "main.ts": { files: /^(cli|plugins)\//, packages: /^$/ },
  "cli": {
    files: /^(cli\/|core\/|monitor\/|views\/|web\/|package\.json)/,
    packages: /^(node:|@commander-js\/)/,
  },
  "core": { files: /^core\//, packages: /^(?!commander|@commander-js)/ },
  "monitor": { files: /^(monitor|core)\//, packages: /^(?!commander|@commander-js)/ },
  "views": { files: new RegExp(`^views/|${PURE.source}`), packages: /^(?!node:|commander|@commander-js)/ },
  "web": { files: /^(web|views|monitor|core)\//, packages: /^(?!commander|@commander-js)/ },
  "plugins": { files: /^(plugins\/|parsers\/|core\/plugin\.ts)/, packages: /^$/ },
  "parsers": { files: new RegExp(`^parsers/|${PURE_CORE.source}`), packages: /^$/ },
};

function sources(top: string): string[] {
  if (top.endsWith(".ts")) return [top];
  return readdirSync(ROOT + top, { recursive: true }).map((name) => `${top}/${name.replaceAll("\\", "/")}`)
    .filter((path) => /\.[jt]s$/.test(path));
}

function importsOf(path: string): { file?: string; name?: string }[] {
  const text = readFileSync(ROOT + path, "utf8");
  return Array.from(
    text.matchAll(/^(?:import|export|\}) [^"`=;]*?"([^"]+)"(?: with .*)?;$|\bimport\("([^"]+)"\)/gm),
  )
    .map((match) => match[1] ?? match[2])
    .map((name) => name.startsWith(".") ? { file: posix.join(posix.dirname(path), name) } : { name });
}

for (const [top, { files, packages }] of Object.entries(ALLOWED)) {
  Deno.test(`${top} imports only what it may`, () => {
    const imports = sources(top).flatMap((path) =>
      importsOf(path).map((imported) => ({ path, ...imported }))
    );
    assert.ok(imports.length > 0);
    assert.deepEqual(imports.filter(({ file, name }) => file ? !files.test(file) : !packages.test(name)), []);
  });
}

Deno.test("the helpers that parsers may use do no I/O", () => {
  for (const path of sources("core").filter((path) => PURE_CORE.test(path))) {
    const impure = importsOf(path).filter(({ file, name }) =>
      file ? !PURE_CORE.test(file) : /^node:(?!buffer)/.test(name)
    );
    assert.deepEqual(impure, [], path);
  }
});

Deno.test("what views import of the monitor does no I/O", () => {
  const imports = sources("monitor").filter((path) => PURE.test(path)).flatMap(importsOf);
  assert.deepEqual(imports.filter(({ file }) => !PURE.test(file ?? "")), []);
});

Deno.test("no folders of the core import each other, not by way of a third either", () => {
  const folderOf = (path) => path.split("/")[1];
  const edges = sources("core").flatMap((path) =>
    importsOf(path).flatMap(({ file }) => file ? [[folderOf(path), folderOf(file)]] : [])
  ).filter(([from, to]) => from !== to);
  for (const [start] of edges) {
    const reached = new Set(edges.filter(([from]) => from === start).map(([, to]) => to));
    for (const folder of reached) for (const [from, to] of edges) if (from === folder) reached.add(to);
    assert.ok(!reached.has(start), `core/${start} leads back to itself`);
  }
});

Deno.test("the plugin interface imports nothing, so that a copy of it stands alone", () => {
  assert.deepEqual(importsOf("core/plugin.ts"), []);
});

Deno.test("the source uses no API that only Deno has", () => {
  const users = Object.keys(ALLOWED).flatMap(sources)
    .filter((path) => /\bDeno\.[a-zA-Z]/.test(readFileSync(ROOT + path, "utf8")));
  assert.deepEqual(users, []);
});
