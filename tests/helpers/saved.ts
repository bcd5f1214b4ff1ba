/** A text as people and their tools save it. */
import { Buffer } from "node:buffer";

export const SAVED_FORMS: Record<string, (text: string) => Uint8Array> = {
  "with a BOM": (text) => Buffer.from(`\ufeff${text}`),
  "as UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "as big-endian UTF-16 without a BOM": (text) => Buffer.from(text, "utf16le").swap16(),
  "with CRLF": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "with spaces for tabs": (text) => Buffer.from(text.replaceAll("\t", "   ")),
  "with an empty line after each": (text) => Buffer.from(text.replaceAll("\n", "\n\n")),
  "between shell prompts": (text) => Buffer.from(`(env) root@roof:~# cat file\n${text}root@roof:~# \n`),
};
