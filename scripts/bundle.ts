/** Writes `dist/olsr-spider.mjs`: the whole program in one file, for Deno and for Node 20. */
import * as fs from "node:fs";
import { join } from "node:path";
import { deno, DIST, ROOT, runScript } from "./deno.ts";

export const BUNDLE = join(DIST, "olsr-spider.mjs");
const LICENSES = join(DIST, "THIRD_PARTY_LICENSES.txt");

interface Graph {
  modules: { npmPackage?: string }[];
  npmPackages: Record<string, { name: string; version: string; dependencies: string[]; localPath?: string }>;
}

/** The licence of every package that the program imports, directly or not: most ask to travel with their code. */
function licenses(): string {
  const { modules, npmPackages }: Graph = JSON.parse(deno(["info", "--json", "main.ts"]));
  const used = new Set(modules.flatMap(({ npmPackage }) => npmPackage ?? []));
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

/** Builds the bundle and the licences of what is in it. Throws when Deno fails. */
export function bundle(): void {
  fs.mkdirSync(DIST, { recursive: true });
  const code = deno(["bundle", "--quiet", "--minify", "--frozen", join(ROOT, "main.ts")]);
  fs.writeFileSync(BUNDLE, `#!/usr/bin/env node\n${code}`, { mode: 0o755 });
  fs.writeFileSync(LICENSES, licenses());
}

if (import.meta.main) runScript(bundle);
