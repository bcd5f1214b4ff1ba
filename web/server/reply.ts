/** A reply that is made once and sent to many: compressed, and with a tag by which a reader's cache knows it. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { promisify } from "node:util";
import { gzip } from "node:zlib";

export interface Content {
  type: string;
  text: string;
  /** 200 if absent. */
  status?: number;
  headers?: Record<string, string>;
}

export interface Reply extends Omit<Content, "text"> {
  body: Buffer;
  gzipped?: Buffer;
  etag: string;
}

/** Anything shorter fits into one packet as it is. */
const WORTH_COMPRESSING = 1000;

export function json(value: unknown): Content {
  return { type: "application/json", text: `${JSON.stringify(value)}\n` };
}

/** A refusal or a failure, in a line of plain text. */
export function problem(status: number, message: string, headers?: Content["headers"]): Content {
  return { status, type: "text/plain", text: `${message}\n`, headers };
}

/** Returns the content ready to be sent. Compressing happens off the main thread. */
export async function prepare({ text, ...rest }: Content): Promise<Reply> {
  const body = Buffer.from(text);
  return {
    ...rest,
    body,
    gzipped: body.length >= WORTH_COMPRESSING ? await promisify(gzip)(body) : undefined,
    // Weak, because the plain and the compressed body share it.
    etag: `W/"${createHash("sha256").update(body).digest("base64url").slice(0, 22)}"`,
  };
}

function listIn(header = ""): string[] {
  return header.split(",").map((item) => item.trim());
}

function takesGzip({ headers }: IncomingMessage): boolean {
  return listIn(headers["accept-encoding"]).some((item) => /^gzip\b/i.test(item) && !/q=0[.0]*$/i.test(item));
}

function isCached({ headers }: IncomingMessage, etag: string): boolean {
  return listIn(headers["if-none-match"]).some((tag) => ["*", etag, etag.slice(2)].includes(tag));
}

/** Sends the reply in the form that the request asks for, or 304 if the reader has it already. */
export function send(response: ServerResponse, { status = 200, etag, ...reply }: Reply): void {
  const headers = {
    ...reply.headers,
    "X-Content-Type-Options": "nosniff",
    "Vary": "Accept-Encoding",
    // A cache may keep a reply, but asks before each use: the next round can come at any time.
    ...status === 200 ? { "Cache-Control": "no-cache", "ETag": etag } : { "Cache-Control": "no-store" },
  };
  if (status === 200 && isCached(response.req, etag)) return void response.writeHead(304, headers).end();
  const body = (takesGzip(response.req) && reply.gzipped) || reply.body;
  response.writeHead(status, {
    ...headers,
    ...body === reply.gzipped && { "Content-Encoding": "gzip" },
    "Content-Type": `${reply.type}; charset=utf-8`,
    "Content-Length": body.length,
  }).end(response.req.method === "HEAD" ? undefined : body);
}
