/** Runs the real command in a process of its own. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const FIXTURES = `${ROOT}fixtures`;

/** The words that start olsr-spider from source. */
export const FROM_SOURCE = [Deno.execPath(), "run", "-A", "--config", `${ROOT}deno.json`, `${ROOT}main.ts`];

export interface RunOptions {
  stdin?: string | Uint8Array;
  cwd?: string;
  env?: Record<string, string>;
  clearEnv?: boolean;
  /** Another way to start olsr-spider, such as a built executable. */
  program?: string[];
}

/** Starts olsr-spider; `result` resolves when it has ended. */
export function start(args: string[], { stdin, program = FROM_SOURCE, env, ...options }: RunOptions = {}) {
  const child = new Deno.Command(program[0], {
    ...options,
    args: [...program.slice(1), ...args],
    env: { NO_COLOR: "1", OLSR_SPIDER_PLUGINS: "", ...env },
    stdin: stdin === undefined ? "null" : "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const fed = stdin === undefined
    ? undefined
    : new Blob([stdin]).stream().pipeTo(child.stdin).catch(() => {});
  const result = Promise.all([child.output(), fed]).then(([{ code, stdout, stderr }]) => ({
    code,
    bytes: stdout,
    stdout: new TextDecoder().decode(stdout),
    stderr: new TextDecoder().decode(stderr),
  }));
  return { child, result };
}

/** Runs olsr-spider to its end, and gives its exit code and what it printed. */
export function spider(args: string[], options?: RunOptions) {
  return start(args, options).result;
}

/** A folder that is removed at the end of the scope: `using dir = scratch()`. */
export function scratch() {
  const path = Deno.makeTempDirSync({ prefix: "olsr-spider-" });
  return {
    path,
    /** The path of `name` in the folder; with `content`, the file is written. */
    file(name: string, content?: string | Uint8Array) {
      const file = `${path}/${name}`;
      if (content === undefined) return file;
      Deno.mkdirSync(file.slice(0, file.lastIndexOf("/")), { recursive: true });
      Deno.writeFileSync(file, typeof content === "string" ? new TextEncoder().encode(content) : content);
      return file;
    },
    json: (name: string) => JSON.parse(Deno.readTextFileSync(`${path}/${name}`)),
    names: () => Array.from(Deno.readDirSync(path), ({ name }) => name).sort(),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

/** Whether a program can be started. */
export function isInstalled(program: string): boolean {
  return new Deno.Command("sh", { args: ["-c", 'command -v "$0"', program] }).outputSync().success;
}

/** Waits until something holds, and fails if it never does. */
export async function until(holds: () => unknown): Promise<void> {
  for (let tries = 0; !await holds(); tries++) {
    assert.ok(tries < 1200, `never: ${holds}`);
    await sleep(50);
  }
}
