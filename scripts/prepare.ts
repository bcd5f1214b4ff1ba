/** What npm runs before it packs or installs a checkout. */
import * as fs from "node:fs";
import { basename, join } from "node:path";
import process from "node:process";
import { bundle } from "./bundle.ts";
import { ROOT, runScript } from "./deno.ts";

/**
 * To prepare `npm install -g git+URL`, npm runs `npm install` in a temporary clone, still in global mode. That turns
 * the package's folder into a link to the clone, so the package is deleted with it. This puts the folder back.
 */
function mendGlobalGitInstall(): void {
  const { npm_config_global: isGlobal, npm_config_global_prefix: prefix } = process.env;
  if (isGlobal !== "true" || !prefix || !basename(ROOT).startsWith("git-clone")) return;
  const folder = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "olsr-spider");
  const isLink = fs.existsSync(folder) && fs.lstatSync(folder).isSymbolicLink();
  if (!isLink || fs.realpathSync(folder) !== fs.realpathSync(ROOT)) return;
  fs.unlinkSync(folder);
  fs.mkdirSync(folder);
}

await runScript(async () => {
  await bundle();
  mendGlobalGitInstall();
});
