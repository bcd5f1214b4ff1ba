/** Whether to colour output. A stream's own `hasColors()` needs permissions that the executable lacks. */
import process from "node:process";

/** Whether a stream, by default standard output, takes colour: as `NO_COLOR` or `FORCE_COLOR` says, else if it is a terminal. */
export function takesColour(stream: { isTTY?: boolean } = process.stdout, env = process.env): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR) return !["0", "false"].includes(env.FORCE_COLOR);
  return stream.isTTY === true && env.TERM !== "dumb";
}
