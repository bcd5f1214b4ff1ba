/** The numbers and strings in a pickle. Each function reads the scanner's current operand. */
import { Buffer } from "node:buffer";
import { Global } from "./python.ts";
import type { Scanner } from "./scanner.ts";

const BACKSLASH = 0x5c;
const NOT_ASCII = /[\x80-\xff]/;
const NUMBER = /^[-+]?(\d+(\.\d*)?(e[-+]?\d+)?L?|inf|nan)$/i;
const NAME = /^[^\p{Cc}]{1,500}$/u;

// deno-fmt-ignore
const SIMPLE_ESCAPES = new Map(Object.entries({
  "\\": 0x5c, "'": 0x27, '"': 0x22, a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13,
}));

/** A number in decimal. Protocol 0 writes False and True as `00` and `01`. */
export function decimal(scanner: Scanner): number | boolean {
  const text = scanner.latin1();
  if (text === "00" || text === "01") return text === "01";
  if (!NUMBER.test(text)) throw scanner.damaged("a bad number");
  return parseFloat(text);
}

/** An integer in two's complement; NaN when it is larger than any that we use. */
export function signed({ bytes, start, end }: Scanner): number {
  return start === end ? 0 : end - start > 6 ? NaN : bytes.readIntLE(start, end - start);
}

/** Bytes as they are. */
export function byteString(scanner: Scanner): string | Uint8Array {
  const text = scanner.latin1();
  return NOT_ASCII.test(text) ? scanner.operand : text;
}

/** A byte string as Python 2's `repr` writes it. */
export function quotedString(scanner: Scanner): string | Uint8Array {
  const text = scanner.latin1();
  if (text.length < 2 || !/^['"]/.test(text) || text[0] !== text.at(-1)) {
    throw scanner.damaged("a bad string");
  }
  const bytes = Buffer.allocUnsafe(text.length);
  let size = 0;
  for (let at = 1; at < text.length - 1; at++) {
    let byte = text.charCodeAt(at);
    if (byte === BACKSLASH) {
      const [escape = ""] = /^(x[\da-fA-F]{2}|[0-7]{1,3}|[\\'"abtnvfr])/.exec(text.slice(at + 1, at + 4)) ??
        [];
      if (escape) {
        byte = SIMPLE_ESCAPES.get(escape) ??
          (escape[0] === "x" ? parseInt(escape.slice(1), 16) : parseInt(escape, 8));
        at += escape.length;
      }
    }
    bytes[size++] = byte;
  }
  const result = bytes.toString("latin1", 0, size);
  return NOT_ASCII.test(result) ? bytes.subarray(0, size) : result;
}

/** Text in Python's raw-unicode-escape: Latin-1, with `\uXXXX` and `\UXXXXXXXX` for all else. */
export function escapedText(scanner: Scanner): string {
  const text = scanner.latin1();
  if (!text.includes("\\")) return text;
  const units = Buffer.allocUnsafe(2 * text.length);
  let size = 0;
  for (let at = 0; at < text.length; at++) {
    const length = text[at] !== "\\" ? 0 : text[at + 1] === "u" ? 4 : text[at + 1] === "U" ? 8 : 0;
    if (length === 0) {
      size = units.writeUInt16LE(text.charCodeAt(at), size);
      continue;
    }
    const hex = text.slice(at + 2, at + 2 + length);
    const code = hex.length === length && /^[\da-f]+$/i.test(hex) ? parseInt(hex, 16) : Infinity;
    if (code > 0x10ffff) throw scanner.damaged("a bad escape in a string");
    if (code > 0xffff) size += units.write(String.fromCodePoint(code), size, "utf16le");
    else size = units.writeUInt16LE(code, size);
    at += 1 + length;
  }
  return units.toString("utf16le", 0, size);
}

/** A module and a name in it, a line each. */
export function globalName(scanner: Scanner): Global {
  const [module = "", name = ""] = scanner.latin1().split("\n");
  if (!NAME.test(module) || !NAME.test(name)) throw scanner.damaged("a bad class name");
  return new Global(module, name);
}
