import type { Plugin, Readers } from "../core/plugin.ts";

/** What the command line is given by `main.ts`, and each command by the command line. */
export interface Context {
  /** The built-in plugins, in the order in which they are asked. */
  plugins: Plugin[];
  readers: Readers;
}

export const EXIT = { done: 0, failed: 1, usage: 2, findings: 3, interrupted: 130 } as const;
