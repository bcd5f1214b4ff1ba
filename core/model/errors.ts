import type { ErrorKind, Failure, Nameplate } from "./types.ts";

/** A failure of the job that the user can act on. It is shown as its message, without a stack. */
export class SpiderError extends Error {}

/** The command was called wrongly. */
export class UsageError extends SpiderError {}

/** This machine ran out of something, such as file descriptors. It is never a node's fault. */
export class ExhaustedError extends SpiderError {}

/** The proxy lets us through to no host so far. Only the other hosts can show whether its rules forbid just this one. */
export class DeniedError extends SpiderError {}

/** How a connection failed to open, where that decides what is worth trying next. */
export type ConnectFailure = "refused" | "no-route" | "unknown-host" | "silent";

/** Why one node could not be read. */
export class NodeError extends SpiderError {
  readonly kind: ErrorKind;
  readonly connecting?: ConnectFailure;
  shown?: Nameplate;

  constructor(kind: ErrorKind, message: string, connecting?: ConnectFailure) {
    super(message);
    this.kind = kind;
    this.connecting = connecting;
  }

  get failure(): Failure {
    return { kind: this.kind, message: this.message };
  }
}

const SYSTEM_CAUSES: Record<string, string> = {
  EACCES: "permission denied",
  EDQUOT: "the disk quota is used up",
  EEXIST: "it exists already",
  EISDIR: "it is a folder",
  EMFILE: "too many open files (raise `ulimit -n`)",
  ENFILE: "too many open files on this system",
  ENOENT: "no such file or folder",
  ENOSPC: "no space left on the disk",
  ENOTDIR: "a part of the path is not a folder",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
};

/** The system's name for an error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** The cause of anything thrown, in words. */
export function causeOf(error: unknown): string {
  const known = SYSTEM_CAUSES[codeOf(error) ?? ""];
  if (known) return known;
  // Deno would advise a flag that the executable does not have.
  if (error instanceof Error && error.name === "NotCapable") {
    return error.message.replace(/, (run again|specify).*/s, "");
  }
  try {
    return String(error instanceof Error ? error.message : error).replace(/ \(os error \d+\)$/, "");
  } catch {
    return "a value that cannot be shown";
  }
}

/** Runs `action`, and puts `context` (such as "cannot read a.json") before the cause of any error. */
export function withContext<T>(context: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new SpiderError(`${context}: ${causeOf(error)}`, { cause: error });
  }
}
