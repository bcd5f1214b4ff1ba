import { causeOf, SpiderError } from "../model/errors.ts";
import { CutShortError } from "./cut_short.ts";

/** Where a JSON object starts in a saved file, below any prompt, banner or HTTP header; -1 when none does. */
export function jsonStart(text: string): number {
  const match = /^[ \t]*\{/m.exec(text);
  return match ? match.index + match[0].length - 1 : -1;
}

/** Parses the JSON object in a saved file, whatever stands above and below it. Throws a `SpiderError`. */
export function parseSavedJson(text: string): unknown {
  const start = jsonStart(text);
  if (start < 0) throw new SpiderError("it holds no JSON object");
  try {
    return JSON.parse(text.slice(start, text.lastIndexOf("}") + 1));
  } catch (error) {
    const message = causeOf(error);
    // The runtime gives either a position, or the ten characters on each side of it.
    const [, dots, around] = /, (\.{3})?"(.*)"(?:\.{3})? is not valid JSON$/s.exec(message) ?? [];
    const offset = around
      ? text.indexOf(around, start) + (dots ? 10 : 0)
      : start + Number(/position (\d+)/.exec(message)?.[1]);
    const place = offset >= start ? ` at line ${lineAt(text, offset)}` : "";
    const cause = message.replace(/( in JSON)? at position.*|, (\.{3})?".* is not valid JSON$/s, "");
    throw new CutShortError(`its JSON is damaged or cut off${place} (${cause})`);
  }
}

/** The number of the line that holds the character at `offset`. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}
