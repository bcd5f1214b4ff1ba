/** What the build scripts share. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const DIST = join(ROOT, "dist");

/** Runs the Deno that runs this script, and returns its output. Throws an error with its messages if it fails. */
export function deno(args: string[]): string {
  const { status, stdout, stderr } = spawnSync(Deno.execPath(), args, {
    cwd: ROOT,
    env: { ...process.env, NO_COLOR: "1", RUST_BACKTRACE: "0" },
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(`deno ${args[0]} failed:\n${stderr.trim()}`);
  return stdout;
}

/** Runs a script's work, and ends with a message instead of a stack if it throws. */
export async function runScript(work: () => void | Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    console.error(`error: ${error instanceof Error ? error.message : error}`);
    process.exit(1);
  }
}
