/** ff-spider's error tuples as our failures. */
import { LIMITS } from "../../model/limits.ts";
import type { ErrorKind, Failure } from "../../model/types.ts";
import { shorten } from "../../text/format.ts";
import type { Inspector } from "./inspector.ts";
import { Instance, isKind, type Value } from "./python.ts";

/** By the tuple's first item. Each kind has the rank that the item has in ff-spider's merge. */
const KINDS = new Map<Value | undefined, ErrorKind>([
  ["Timeout_Error", "timeout"],
  ["Exception", "unreachable"],
  ["ERROR", "unreachable"],
  ["ValueError", "parse"],
]);

/** The ValueErrors that say more than that a page could not be parsed. */
const VALUE_ERRORS: [RegExp, ErrorKind][] = [
  [/^Unknown Web Frontend/, "unknown-firmware"],
  [/^Invalid Status: 40[13]|probably login/, "login-required"],
  [/^Invalid Status/, "http"],
];

/** How far the exceptions of `requests` wrap each other. */
const DEEPEST_CAUSE = 4;

export interface ErrorTuple {
  tag: Value | undefined;
  exception: Value | undefined;
  failure: Failure;
}

/** The class of the exception, those of the exceptions that it wraps, and the innermost's text. */
function causes(inspector: Inspector, exception: Value | undefined): { names: string[]; text: string } {
  const names: string[] = [];
  let cause = exception;
  while (cause instanceof Instance && names.length < DEEPEST_CAUSE) {
    names.push(inspector.text(cause.type.name) ?? "");
    // The first argument of a system error is its number.
    cause = cause.args[typeof cause.args[0] === "number" ? 1 : 0];
  }
  return { names, text: inspector.text(cause) ?? "" };
}

/** What an error tuple says, or undefined when `value` is none. Throws only when the inspector does. */
export function errorTuple(inspector: Inspector, value: Value): ErrorTuple | undefined {
  const [tag, exception] = isKind(value, "tuple") ? value.items : [];
  const general = KINDS.get(tag);
  if (!general) return undefined;
  const { names, text } = causes(inspector, exception);
  const kind = general === "parse" ? VALUE_ERRORS.find(([pattern]) => pattern.test(text))?.[1] : undefined;
  // Where a class is more exact than the tag, it is half of the message.
  const message = [...names.filter((name) => name !== tag), text].filter(Boolean).join(": ") || String(tag);
  return { tag, exception, failure: { kind: kind ?? general, message: shorten(message, LIMITS.text) } };
}
