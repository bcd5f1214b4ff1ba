import * as v from "valibot";
import { SpiderError } from "../model/errors.ts";
import { shorten } from "./format.ts";

/** Returns what `schema` makes of `value`. Throws a `SpiderError` that names the first field that does not fit. */
export function validate<S extends v.GenericSchema>(schema: S, value: unknown): v.InferOutput<S> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const field = v.getDotPath(issue) ?? "the value";
  if (issue.input === undefined) throw new SpiderError(`${field} is missing`);
  const expected = issue.message.startsWith("Invalid ") ? issue.expected : issue.message;
  const received = typeof issue.input === "string" ? JSON.stringify(issue.input) : issue.received;
  throw new SpiderError(`${field} should be ${expected ?? "something else"}, not ${shorten(received, 60)}`);
}
