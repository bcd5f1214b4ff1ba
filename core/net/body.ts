/** From a body as it was sent to its content. */
import type { Buffer } from "node:buffer";
import { constants, gunzipSync, inflateRawSync, inflateSync } from "node:zlib";
import { codeOf, NodeError } from "../model/errors.ts";
import { formatSize } from "../model/limits.ts";

const [LF, CR] = [10, 13];

/** The refusal of a body that is larger than `limit`. */
export function tooLarge(limit: number): NodeError {
  return new NodeError("too-large", `the reply is larger than the limit of ${formatSize(limit)}`);
}

/** Joins the chunks in place, as far as they came. A body that only claims to be chunked stays as it is. */
export function unchunk(sent: Buffer): { body: Buffer; truncated: boolean } {
  let written = 0;
  for (let at = 0; at < sent.length;) {
    const lineEnd = sent.indexOf(LF, at);
    const line = sent.toString("latin1", at, lineEnd < 0 ? sent.length : lineEnd).trim();
    const start = at = lineEnd < 0 ? sent.length : lineEnd + 1;
    if (line === "") continue;
    if (!/^[0-9a-f]{1,16} *(;|$)/i.test(line)) {
      if (written === 0) return { body: sent, truncated: false };
      break;
    }
    const size = parseInt(line, 16);
    if (size === 0) return { body: sent.subarray(0, written), truncated: false };
    at = Math.min(start + size, sent.length);
    sent.copyWithin(written, start, at);
    written += at - start;
  }
  return { body: sent.subarray(0, written), truncated: true };
}

/** Undoes a Content-Encoding, as far as the data goes. Throws a `NodeError` when it is damaged or exceeds `limit`. */
export function decompress(
  body: Buffer,
  { encoding = "", limit }: { encoding?: string; limit: number },
): { body: Uint8Array; truncated: boolean } {
  const isGzip = /gzip/i.test(encoding) && body[0] === 0x1f;
  if (body.length === 0 || !(isGzip || /deflate/i.test(encoding))) return { body, truncated: false };
  // "deflate" comes with zlib's wrapper, whose first byte says 8, or without.
  const inflate = isGzip ? gunzipSync : (body.readUInt8(0) & 0x0f) === 8 ? inflateSync : inflateRawSync;
  // A script may end its output with a line break, which gunzip takes for more data. gzip ends with the top byte of
  // the size, which is no line break for any size that we accept.
  const end = isGzip ? body.findLastIndex((byte) => byte !== LF && byte !== CR) + 1 : body.length;
  // Only a stream that is cut short needs the second way.
  for (const finishFlush of [constants.Z_FINISH, constants.Z_SYNC_FLUSH]) {
    try {
      const content = inflate(body.subarray(0, end), { maxOutputLength: limit, finishFlush });
      return { body: content, truncated: finishFlush !== constants.Z_FINISH };
    } catch (error) {
      if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge(limit);
    }
  }
  throw new NodeError("http", `the reply's ${encoding} data is damaged`);
}
