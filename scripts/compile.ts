/** `deno task compile [--target TRIPLE] [--output FILE] [--strict]` writes the one executable. */
import * as fs from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import { BUNDLE, bundle } from "./bundle.ts";
import { deno, DIST, runScript } from "./deno.ts";
import { selfExtracting } from "./self_extracting.ts";

const PROXIES = ["http_proxy", "https_proxy", "all_proxy", "no_proxy"].flatMap((
  name,
) => [name, name.toUpperCase()]);
const VARIABLES = [
  "OLSR_SPIDER_*",
  "TERM",
  "TMPDIR",
  "TMP",
  "TEMP",
  "COLUMNS",
  "NO_COLOR",
  "FORCE_COLOR",
  "CLICOLOR_FORCE",
  "SSL_CERT_FILE",
  "NODE_EXTRA_CA_CERTS",
  "DENO_CERT",
  ...PROXIES,
];
/** Routers, topologies, dumps and plugins can be anywhere. It starts no program and loads no native code. */
const PERMISSIONS = [
  "--allow-net",
  "--allow-read",
  "--allow-write",
  `--allow-env=${VARIABLES.join(",")}`,
  // Listing the certificate authorities needs "ca", which Deno does not grant by that name.
  "--allow-sys",
  "--no-prompt",
];
/** The bundle has all that it needs, so nothing of the checkout, and no package, goes with it. */
const ISOLATION = ["--no-config", "--no-lock", "--no-npm", "--no-remote", "--no-check"];
/**
 * denort keeps its code cache in the temporary folder that all users share, and would run bytecode that another has
 * put there. The self-extracting file needs no such flag: its cache lies in its private folder.
 */
const NO_CACHE = "--no-code-cache";

function isDownloadFailure(error: unknown): boolean {
  return error instanceof Error && /denort-\S+\.zip/.test(error.message);
}

async function compile(): Promise<void> {
  const { target = Deno.build.target, strict, output } = parseArgs({
    options: { target: { type: "string" }, output: { type: "string" }, strict: { type: "boolean" } },
  }).values;
  const forWindows = target.includes("windows");
  const path = resolve(output ?? join(DIST, forWindows ? "olsr-spider.exe" : "olsr-spider"));
  const shown = relative(".", path);
  await bundle();
  fs.mkdirSync(dirname(path), { recursive: true });
  // Deno refuses to overwrite a file that it did not write itself.
  fs.rmSync(path, { force: true });
  try {
    deno(["compile", ...ISOLATION, ...PERMISSIONS, NO_CACHE, "--target", target, "--output", path, BUNDLE]);
    console.error(`wrote ${shown} with deno compile, for ${target}`);
  } catch (error) {
    if (!isDownloadFailure(error)) throw error;
    const cause = "deno compile could not download Deno's base runtime (denort)";
    if (strict) {
      throw new Error(`${cause}, and --strict forbids the fallback; DENORT_BIN can name a copy of it`);
    }
    if (target !== Deno.build.target || forWindows) {
      throw new Error(
        `${cause}, and the fallback cannot build for ${target}: it holds this machine's Deno and needs sh`,
      );
    }
    console.error(`${cause}; falling back to a self-extracting file that holds the local Deno`);
    const files = { deno: fs.readFileSync(Deno.execPath()), bundle: fs.readFileSync(BUNDLE) };
    fs.writeFileSync(path, selfExtracting(files, [...ISOLATION, ...PERMISSIONS]), { mode: 0o755 });
    console.error(`wrote ${shown}, for ${target}`);
  }
}

await runScript(compile);
