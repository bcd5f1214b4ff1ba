/** A reply as a plugin sees it. */
import { causeOf, NodeError } from "../model/errors.ts";
import type { Element, Page } from "../plugin.ts";
import { asBuffer, decodeLatin, decodeMarked, decodeUtf8OrLatin } from "../text/decode.ts";
import { parseHtml } from "../text/html.ts";
import type { Reply } from "./transport.ts";

/** How far into a page its charset may be declared. */
const META_WINDOW = 4096;

/**
 * The text and tree of the page that was last asked for them. They take many times the memory of its bytes, and
 * plugins read a page in one go, so keeping them for each page of each visit would cost much and save little.
 */
let latest: { page: Page; text: string; tree?: Element } | undefined;

/** Decodes a body by its byte-order mark, the header, a meta tag or its content, in that order. */
export function decodeBody({ body, headers }: Reply): string {
  const marked = decodeMarked(body);
  if (marked !== undefined) return marked;
  const start = asBuffer(body).toString("latin1", 0, META_WINDOW);
  const label = /charset\s*=\s*["']?([\w:.-]+)/i.exec(headers.get("content-type") ?? "")?.[1] ??
    /<meta\b[^<>]*?charset\s*=\s*["']?([\w:.-]+)/i.exec(start)?.[1];
  // Firmware that declares UTF-8 passes on whatever bytes its owner typed, so that claim is checked.
  if (!label || /^utf-?8$/i.test(label)) return decodeUtf8OrLatin(body);
  if (/^(iso-?8859-1|latin-?1|windows-1252)$/i.test(label)) return decodeLatin(body);
  try {
    return new TextDecoder(label).decode(body);
  } catch {
    // An unknown name, such as Opennet's iso-8559-1.
    return decodeUtf8OrLatin(body);
  }
}

/** A page that decodes and parses itself when first asked to. */
export class ReplyPage implements Page {
  readonly url: string;
  readonly status: number;
  readonly headers: Page["headers"];
  /** The body as it was sent. Not part of the plugin interface. */
  readonly bytes: Uint8Array;
  readonly #reply: Reply;
  #refusal?: NodeError;

  constructor(url: string, reply: Reply) {
    const { status, headers } = reply;
    this.url = url;
    this.status = status;
    this.headers = {
      get: (name) => headers.get(name.toLowerCase()) ?? null,
      has: (name) => headers.has(name.toLowerCase()),
    };
    this.bytes = reply.body;
    this.#reply = reply;
  }

  get #content(): NonNullable<typeof latest> {
    if (latest?.page === this) return latest;
    latest = undefined;
    return latest = { page: this, text: decodeBody(this.#reply) };
  }

  get text(): string {
    return this.#content.text;
  }

  json(): unknown {
    try {
      return JSON.parse(this.text);
    } catch {
      const status = this.status === 200 ? "" : ` (status ${this.status})`;
      throw new NodeError("parse", `${new URL(this.url).pathname} is not JSON${status}`);
    }
  }

  get document(): Element {
    if (this.#refusal) throw this.#refusal;
    try {
      return this.#content.tree ??= parseHtml(this.text);
    } catch (error) {
      throw this.#refusal = new NodeError("too-large", `${new URL(this.url).pathname}: ${causeOf(error)}`);
    }
  }
}
