/** A server on loopback, and a client that sends exactly what it is told. */
import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { connect } from "node:net";
import { buffer } from "node:stream/consumers";

export const LOOPBACK = { host: "127.0.0.1", port: 0 };

/** Sockets and their timers end a moment after the server does. */
export const WITH_SOCKETS = { sanitizeOps: false, sanitizeResources: false };

/** Adds what `await using` needs. */
export function closing<T extends { close(): Promise<void> }>(server: T) {
  return { ...server, [Symbol.asyncDispose]: () => server.close() };
}

export async function ask(url: string, { method = "GET", headers = {}, body = undefined } = {}) {
  const sent = request(url, { method, headers, agent: false }).end(body);
  const [response] = await once(sent, "response") as [IncomingMessage];
  const bytes = await buffer(response);
  return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
}

/** Opens a connection and sends this text on it. */
export function say(url: string, text: string) {
  const socket = connect(Number(new URL(url).port), LOOPBACK.host).on("error", () => {});
  socket.write(text);
  return socket;
}
