/** Runs a script in a process of its own, and measures it. */
import { resolve } from "node:path";
import { ROOT } from "../helpers/command.ts";

export interface Usage {
  wall: number;
  cpu: number;
  megabytes: number;
  stderr: string;
}

/** Wall time and CPU in seconds, and peak resident memory. A relative `script` is ours. Throws when it fails. */
export async function measure(script: string, args: string[]): Promise<Usage> {
  const start = performance.now();
  const output = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--preload", `${ROOT}tests/bench/usage.ts`, resolve(ROOT, script), ...args],
    cwd: ROOT,
  }).output();
  const stderr = new TextDecoder().decode(output.stderr);
  if (!output.success) throw new Error(stderr);
  return {
    wall: (performance.now() - start) / 1000,
    ...JSON.parse(stderr.trimEnd().split("\n").at(-1)),
    stderr,
  };
}

export const seconds = (value: number) => `${value.toFixed(1)} s`;
export const memory = ({ megabytes }: Usage) => `${Math.round(megabytes)} MB`;
export const times = (a: number, b: number) => `${(a / b).toFixed(2)} times`;

export function row(what: string, figure: string, beside: string) {
  console.log(`  ${what.padEnd(34)}${figure.padStart(10)}   ${beside}`);
}
