/** Bytes to text and lines, in whatever encoding a router sent them or an editor saved them. */
import { Buffer } from "node:buffer";

const UTF8 = new TextDecoder("utf-8", { fatal: true });
const LENIENT_UTF8 = new TextDecoder("utf-8");
// What Windows-1252 has where Latin-1 has control characters. Some versions of Node decode the two alike.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The same bytes as a Buffer, without a copy. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Decodes Windows-1252, which is what pages that declare ISO-8859-1 mean. */
export function decodeLatin(bytes: Uint8Array): string {
  const latin1 = asBuffer(bytes).toString("latin1");
  if (!/[\x80-\x9f]/.test(latin1)) return latin1;
  const utf16 = Buffer.alloc(2 * bytes.length);
  bytes.forEach((byte, at) => {
    utf16.writeUInt16LE(byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte, 2 * at);
  });
  return utf16.toString("utf16le");
}

function decodeUtf8(bytes: Uint8Array, otherwise: (bytes: Uint8Array) => string): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    return otherwise(bytes);
  }
}

/** Decodes UTF-8 where the bytes are valid as that, and Latin-1 otherwise. */
export function decodeUtf8OrLatin(bytes: Uint8Array): string {
  return decodeUtf8(bytes, decodeLatin);
}

/** Decodes bytes that start with a byte-order mark; undefined when they have none. */
export function decodeMarked(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return LENIENT_UTF8.decode(bytes);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return decodeUtf16(bytes.subarray(2), "le");
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return decodeUtf16(bytes.subarray(2), "be");
  return undefined;
}

function decodeUtf16(bytes: Uint8Array, order: "le" | "be"): string {
  const whole = bytes.subarray(0, bytes.length & ~1);
  return (order === "le" ? asBuffer(whole) : Buffer.from(whole).swap16()).toString("utf16le");
}

/** Decodes a file as editors and shells save it: UTF-8, UTF-16 with or without a mark, or else by `otherwise`. */
export function decodeFile(bytes: Uint8Array, otherwise = decodeLatin): string {
  const marked = decodeMarked(bytes);
  if (marked !== undefined) return marked.replace(/^\ufeff+/, "");
  // Our files start with ASCII, so in UTF-16 every other byte is zero.
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return decodeUtf16(bytes, "le");
  if (bytes[1] && bytes[0] === 0 && bytes[2] === 0) return decodeUtf16(bytes, "be");
  return decodeUtf8(bytes, otherwise);
}

/** Each line with its number, whichever way lines end. Lazy, since a file can be millions of empty lines. */
export function* numberedLines(text: string): Generator<[number: number, line: string]> {
  const ending = /\r*\n|\r+/g;
  for (let number = 1, start = 0; start < text.length; number++, start = ending.lastIndex || Infinity) {
    yield [number, text.slice(start, ending.exec(text)?.index)];
  }
}
