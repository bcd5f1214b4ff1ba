/** Writes `dist/olsr-spider.mjs`: the whole program in one file, for Deno and for Node 20. */
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { brotliCompressSync } from "node:zlib";
import config from "../deno.json" with { type: "json" };
import { type Assets, buildPage } from "../web/build.ts";
import { deno, DIST, ROOT, runScript } from "./deno.ts";

export const BUNDLE = join(DIST, "olsr-spider.mjs");
const LICENSES = join(DIST, "THIRD_PARTY_LICENSES.txt");

/** Libraries in CommonJS need a `require`. `deno bundle` adds one, but not if the minifier's name for it has a `$`. */
const HEAD = `#!/usr/bin/env node
import { createRequire as makeRequire } from "node:module";
const require = makeRequire(import.meta.url);
`;

interface Graph {
  modules: { npmPackage?: string }[];
  npmPackages: Record<string, { name: string; version: string; dependencies: string[]; localPath?: string }>;
}

/** The licence of every package in the program or its page, directly or not: most ask to travel with their code. */
function licenses({ modules, npmPackages }: Graph, pageSources: string[]): string {
  const used = new Set(modules.flatMap(({ npmPackage }) => npmPackage ?? []));
  for (const [id, { localPath }] of Object.entries(npmPackages)) {
    if (localPath && pageSources.some((source) => source.startsWith(localPath + sep))) used.add(id);
  }
  for (const id of used) for (const dependency of npmPackages[id]?.dependencies ?? []) used.add(dependency);
  return [...used].sort().flatMap((id) => {
    const { name, version, localPath } = npmPackages[id] ?? {};
    if (!localPath || name?.startsWith("@types/")) return [];
    const file = fs.readdirSync(localPath).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file
      ? fs.readFileSync(join(localPath, file), "utf8")
      : `Licence: ${JSON.parse(fs.readFileSync(join(localPath, "package.json"), "utf8")).license}`;
    return `${name} ${version}\n\n${text.trim()}\n`;
  }).join(`\n${"-".repeat(80)}\n\n`);
}

/** A module to stand in for web/build.ts. It is compressed, since every command holds the whole bundle in memory. */
function builtPage(assets: Assets): string {
  return `import { Buffer } from "node:buffer";
    import { brotliDecompressSync } from "node:zlib";
    const PACKED = "${brotliCompressSync(JSON.stringify(assets)).toString("base64")}";
    export const pageAssets = async () => JSON.parse(brotliDecompressSync(Buffer.from(PACKED, "base64")));`;
}

/** Builds the bundle and the licences of what is in it. Rejects when Deno or esbuild fails. */
export async function bundle(): Promise<void> {
  const { assets, sources } = await buildPage();
  const scratch = fs.mkdtempSync(join(tmpdir(), "olsr-spider-"));
  try {
    const [page, map] = [join(scratch, "page.js"), join(scratch, "imports.json")];
    const standIn = { [import.meta.resolve("../web/build.ts")]: pathToFileURL(page).href };
    fs.writeFileSync(page, builtPage(assets));
    fs.writeFileSync(map, JSON.stringify({ imports: { ...config.imports, ...standIn } }));
    const program = ["--quiet", "--frozen", "--import-map", map, join(ROOT, "main.ts")];
    fs.mkdirSync(DIST, { recursive: true });
    fs.writeFileSync(BUNDLE, `${HEAD}${deno(["bundle", "--minify", ...program])}`, {
      mode: 0o755,
    });
    fs.writeFileSync(LICENSES, licenses(JSON.parse(deno(["info", "--json", ...program])), sources));
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

if (import.meta.main) await runScript(bundle);
