/** Keeps the values of cookies out of a recording, and puts placeholders there on which a plugin can be replayed. */
import { Buffer } from "node:buffer";
import { NodeError } from "../model/errors.ts";
import type { Exchange } from "../net/session.ts";
import { asBuffer } from "../text/decode.ts";

/** A name and a value in Set-Cookie, where several cookies are joined by commas. */
const COOKIE = /((?:^|,)\s*([^=;,\s]+)\s*=\s*"?)([^;"]*?)(?="|;|,\s*[^=;,\s]+=|$)/g;
const SESSION_NAME = /sess|sid|auth|token|key|secret|csrf|xsrf|stok/i;
/** Shorter values occur in pages by chance. */
const DISTINCT = 6;
/** A router sets a handful. Each costs a search through all pages, so further ones are only hidden in Set-Cookie. */
const MOST_COOKIES = 64;

interface Cookie {
  name: string;
  value: string;
}

function cookiesIn(header = ""): Cookie[] {
  return Array.from(header.matchAll(COOKIE), ([, , name = "", value = ""]) => ({ name, value }))
    .filter((cookie) => !isTrivial(cookie));
}

/** Such as `logged_in=1`, `lang=de`, or PHP's way to end a session. */
function isTrivial({ name, value }: Cookie): boolean {
  return !/[a-z\d]/i.test(value) || value === "deleted" || (value.length < 4 && !SESSION_NAME.test(name));
}

function looksRandom(value: string): boolean {
  return /^(?=.*\d)[\w+=%][\w+=%/]{7,}$/.test(value) || /^(?!\/|http).{20}/.test(value);
}

/** Has the value's length and punctuation, and digits (or letters, if it has none): a plugin's pattern still fits. */
function placeholder(value: string, number: number): string {
  const digits = [...String(number)];
  const next = (): string => {
    const digit = digits.pop() ?? "9";
    return /\d/.test(value) ? digit : "abcdefghix".charAt(Number(digit));
  };
  return value.split(/(%[\da-f]{2}|.)/is).reverse().map((part) => /^[a-z\d]$/i.test(part) ? next() : part)
    .reverse().join("");
}

/** The value as it is, and as URLs and JSON spell it. */
function spellings(value: string): string[] {
  const plain = value.replace(/%([0-7][\da-f])/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  return [value, plain, ...[value, plain].map(encodeURIComponent), plain.replaceAll("/", "\\/")];
}

/** A pattern for any of the texts. A short one counts only as a whole word. */
function anyOf(texts: string[]): string {
  return texts.toSorted((a, b) => b.length - a.length).map((text) =>
    text.length < DISTINCT ? `(?<![a-zA-Z\\d])${literal(text)}(?![a-zA-Z\\d])` : literal(text)
  ).join("|") || "(?!)";
}

function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

function replacer(values: string[], standIn: (value: string) => string): (text: string) => string {
  const table = new Map(values.flatMap((value) => {
    const others = spellings(standIn(value));
    return spellings(value).map((text, index) => [text, others[index] ?? ""] as const);
  }));
  const pattern = new RegExp(anyOf([...table.keys()]), "g");
  return (text) => text.replace(pattern, (found) => table.get(found) ?? "");
}

function cookiesSet(exchanges: Exchange[]): Cookie[] {
  return exchanges.flatMap((exchange) =>
    "reply" in exchange ? cookiesIn(exchange.reply.headers.get("set-cookie")) : []
  );
}

/**
 * The exchanges of a visit with a placeholder for each cookie's value: in Set-Cookie and in what was asked, and in the
 * replies too where it may be a secret. A setting such as `theme=freifunk` must not change the pages.
 */
export function withoutSecrets(exchanges: Exchange[]): Exchange[] {
  const cookies = cookiesSet(exchanges).slice(0, MOST_COOKIES);
  if (cookies.length === 0) return exchanges;
  const values = [...new Set(cookies.map(({ value }) => value))];
  const standIn = (value: string): string => placeholder(value, values.indexOf(value) + 1);
  const sentBack = exchanges.flatMap(({ request }) => Object.values(request.headers ?? {})).join("\n");
  const secrets = cookies.filter(({ name, value }) =>
    value.length >= DISTINCT && (SESSION_NAME.test(name) || looksRandom(value) || sentBack.includes(value))
  );
  const inRequest = replacer(values, standIn);
  const inReply = replacer(secrets.map(({ value }) => value), standIn);
  const inCookies = (header: string): string =>
    header.replace(
      COOKIE,
      (all, start, name, value) => isTrivial({ name, value }) ? all : start + standIn(value),
    );

  return exchanges.map((exchange) => {
    const { path, body } = exchange.request;
    const request = { ...exchange.request, path: inRequest(path), body: body && inRequest(body) };
    if ("failure" in exchange) {
      return { request, failure: new NodeError(exchange.failure.kind, inRequest(exchange.failure.message)) };
    }
    const headers = [...exchange.reply.headers].map(([name, value]) =>
      [name, inReply(name === "set-cookie" ? inCookies(value) : value)] as const
    );
    const page = Buffer.from(inReply(asBuffer(exchange.reply.body).toString("latin1")), "latin1");
    return { request, reply: { ...exchange.reply, headers: new Map(headers), body: page } };
  });
}

/**
 * Whether `sent` is the recorded text but for its placeholders, given the recording's Set-Cookie headers. A plugin may
 * have had the same word as a cookie by chance, or the value from a page.
 */
export function fitsPlaceholders(recorded: string, sent: string, setCookies: string[]): boolean {
  const placeholders = setCookies.flatMap(cookiesIn).slice(0, MOST_COOKIES).flatMap(({ value }) =>
    spellings(value)
  );
  const pattern = recorded.split(new RegExp(`(${anyOf(placeholders)})`))
    .map((part, index) => index % 2 ? `.{${part.length}}` : literal(part));
  return new RegExp(`^${pattern.join("")}$`).test(sent);
}
