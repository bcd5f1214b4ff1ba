/**
 * Reads an HTTP reply as routers really send it: with no header at all, with bare line feeds, with a script's
 * error among the headers, or with less body than was promised. `fetch` and `node:http` refuse all of these.
 */
import { Buffer } from "node:buffer";
import { NodeError } from "../model/errors.ts";
import { formatSize, LIMITS } from "../model/limits.ts";
import { decodeLatin } from "../text/decode.ts";
import { decompress, tooLarge, unchunk } from "./body.ts";
import type { Reply } from "./transport.ts";

interface Head extends Omit<Reply, "body"> {
  bodyStart: number;
  chunked: boolean;
  length?: number;
}

const LF = 10;
const STATUS_LINE = /^HTTP\/\d(?:\.\d)? +(\d{3})/i;
const HEADER = /^([\w!#$%&'*+.^`|~-]+)[ \t]*:(.*)/s;
/** A script that forgot the empty line goes straight on to its page. */
const PAGE_START = /^(<!doctype|<html|<\?xml)/i;
/** A chunk of size zero, any trailers, and an empty line. */
const LAST_CHUNK = /(^|\n)0+(;.*)?\r?\n(.+\r?\n)*\r?\n$/;
const LARGE_REPLY = 256 * 1024;
/** Without headers, txtinfo, jsoninfo and netjson say in the body that a request came late. A script may pass that on. */
const LATE = /^\s*(?:error: 408 Request Timeout|\{[^{}]*"error": ?"408 Request Timeout"\s*\})\s*$/;
const LONGEST_LATE = 512;

/** Takes a reply piece by piece. Its methods throw a `NodeError` when a limit is passed or the reply is unusable. */
export class ReplyReader {
  readonly #limit: number;
  #data = Buffer.alloc(0);
  #size = 0;
  /** Where the latest piece starts. */
  #fresh = 0;
  /** Where the first line starts that has not been looked at. */
  #line = 0;
  #status?: number;
  readonly #headers = new Map<string, string>();
  #head?: Head;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Chunk headers do not count against the limit, but are not without end either. */
  get #mostBody(): number {
    return this.#limit * (this.#head?.chunked ? 1.25 : 1);
  }

  /** How many bytes have come. */
  get size(): number {
    return this.#size;
  }

  /** Whether the reply says that it is whole, without the connection having closed. */
  get isComplete(): boolean {
    const head = this.#head;
    if (!head) return false;
    if (head.chunked) return /\n\r?\n$/.test(this.#tail(3)) && LAST_CHUNK.test(this.#tail(512));
    if (head.length !== undefined) return this.#size - head.bodyStart >= head.length;
    return head.status === 204 || head.status === 304;
  }

  /** Whether a reset costs nothing: the reply is complete, or has no length but ends as a page, a table or JSON does. */
  get survivesReset(): boolean {
    if (this.isComplete) return true;
    const head = this.#head;
    if (!head || head.chunked || head.length !== undefined) return false;
    const start = this.#data.toString("latin1", head.bodyStart, Math.min(this.#size, head.bodyStart + 64));
    const ending = /^(table:|\{)/i.test(start.trimStart()) ? /(\n\n|\}\n?)$/ : /<\/html>\s*$/i;
    return ending.test(this.#tail(64));
  }

  /** Whether this is a whole graph of dot_draw, which goes on to send more of them for ever. */
  get hasGraph(): boolean {
    const data = this.#data.subarray(0, this.#size);
    return data.toString("latin1", 0, 7) === "digraph" && data.includes("\n}", Math.max(0, this.#fresh - 1));
  }

  #tail(length: number): string {
    return this.#data.toString(
      "latin1",
      Math.max(this.#head?.bodyStart ?? 0, this.#size - length),
      this.#size,
    );
  }

  /** Most replies come in one piece. A large one grows in two steps only, because outgrown copies linger. */
  #roomFor(size: number): number {
    if (this.#size === 0) return size;
    if (size <= LARGE_REPLY) return 2 * size;
    const steps = [LIMITS.bulk, this.#mostBody].map((step) => Math.ceil(step) + 2 * LIMITS.headers);
    return steps.find((step) => step >= size) ?? size;
  }

  push(piece: Uint8Array): void {
    const size = this.#size + piece.length;
    if (size > this.#data.length) {
      const grown = Buffer.allocUnsafeSlow(this.#roomFor(size));
      this.#data.copy(grown, 0, 0, this.#size);
      this.#data = grown;
    }
    this.#data.set(piece, this.#fresh = this.#size);
    this.#size = size;
    this.#head ??= this.#readHead();
    if (this.#head && size - this.#head.bodyStart > this.#mostBody) throw tooLarge(this.#limit);
  }

  #readHead(): Head | undefined {
    const data = this.#data.subarray(0, Math.min(this.#size, LIMITS.headers));
    for (;;) {
      const end = data.indexOf(LF, Math.max(this.#line, this.#fresh));
      const start = data.toString(
        "latin1",
        this.#line,
        Math.min(this.#line + 9, end < 0 ? data.length : end),
      );
      const mayBeStatus = "HTTP/".startsWith(start.slice(0, 5).toUpperCase()) || start === "\r";
      if (this.#status === undefined ? !mayBeStatus : PAGE_START.test(start)) return this.#endHead();
      if (end < 0) break;
      const line = data.toString("latin1", this.#line, end).trim();
      if (this.#status === undefined && line !== "" && !STATUS_LINE.test(line)) return this.#endHead();
      this.#line = end + 1;
      if (line !== "") {
        this.#readLine(line);
      } else if (this.#status !== undefined) {
        if (this.#status >= 200) return this.#endHead();
        // An interim reply, such as 100 Continue.
        this.#status = undefined;
        this.#headers.clear();
      }
    }
    if (this.#size <= LIMITS.headers) return undefined;
    throw new NodeError(
      "too-large",
      `the headers are larger than the limit of ${formatSize(LIMITS.headers)}`,
    );
  }

  #readLine(line: string): void {
    if (this.#status === undefined) {
      this.#status = Number(STATUS_LINE.exec(line)?.[1]);
      return;
    }
    const [, name, value = ""] = HEADER.exec(line) ?? [];
    if (!name) return;
    const key = name.toLowerCase();
    const earlier = key === "set-cookie" ? this.#headers.get(key) : undefined;
    this.#headers.set(key, earlier ? `${earlier}, ${value.trim()}` : value.trim());
  }

  #endHead(): Head {
    const headers = this.#headers;
    const length = headers.get("content-length") ?? "";
    const chunked = /chunked/i.test(headers.get("transfer-encoding") ?? "");
    return {
      status: this.#status ?? 200,
      headers,
      bodyStart: this.#status === undefined ? 0 : this.#line,
      chunked,
      length: !chunked && /^\d+$/.test(length) ? Number(length) : undefined,
    };
  }

  /** The reply, once no more of it will come. */
  finish(): Reply {
    if (!this.#head && this.#status !== undefined) {
      this.push(Buffer.from(this.#line === this.#size ? "\n" : "\n\n"));
    }
    const { status, headers, bodyStart, chunked, length = Infinity } = this.#head ?? this.#endHead();
    const sent = this.#data.subarray(bodyStart, Math.min(this.#size, bodyStart + length));
    const joined = chunked
      ? unchunk(sent)
      : { body: sent, truncated: length !== Infinity && sent.length < length };
    const { body, truncated } = decompress(joined.body, {
      encoding: headers.get("content-encoding"),
      limit: this.#limit,
    });
    if (body.length > this.#limit) throw tooLarge(this.#limit);
    const isLate = status === 200 && body.length <= LONGEST_LATE && LATE.test(decodeLatin(body));
    return { status: isLate ? 408 : status, headers, body, truncated: joined.truncated || truncated };
  }
}

/** Reads a whole reply as it came off a socket. Throws as `ReplyReader` does. */
export function parseReply(bytes: Uint8Array, limit: number): Reply {
  const reader = new ReplyReader(limit);
  reader.push(bytes);
  return reader.finish();
}
