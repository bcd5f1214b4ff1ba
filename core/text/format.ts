/** Untrusted text as something safe to show. */

const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** A UTF-16 unit as JSON escapes it. */
export function escapeChar(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** One line that a terminal shows as text: control and direction characters are spelled out, as `\u001b`. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escapeChar);
}

/** As `printable`, but line feeds stay. */
export function printableLines(text: string): string {
  return text.replace(UNSAFE, (char) => char === "\n" ? char : escapeChar(char));
}

/** JSON that is safe to print: `JSON.stringify` alone leaves DEL, C1 controls and direction marks as they are. */
export function toJson(value: unknown, indent?: number): string {
  return printableLines(JSON.stringify(value, null, indent));
}

/** The text, cut to `length` characters with an ellipsis, and without half characters, which jq refuses in JSON. */
export function shorten(text: string, length: number): string {
  const cut = text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
  return cut.toWellFormed();
}

/** `1 node`, `2 nodes`. */
export function plural(count: number, noun: string, many = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : many}`;
}
