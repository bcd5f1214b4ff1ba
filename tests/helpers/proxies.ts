/** Proxies on loopback. They know the routers by name, and connect to nothing else. */
import { Buffer } from "node:buffer";
import { once } from "node:events";
import { connect, createServer, type Socket } from "node:net";

/** For each `HOST:PORT` that a client may ask for: the served router that stands for it, or a promise of it. */
type Routes = Record<string, { address: string; port: number } | Promise<{ address: string; port: number }>>;

const next = async (socket: Socket): Promise<Buffer> => (await once(socket, "data"))[0];

async function listen(scheme: string, serveClient) {
  const sockets = new Set<Socket>();
  const asked: string[] = [];
  const keep = (socket: Socket) => (sockets.add(socket), socket.on("error", () => socket.destroy()));
  const join = (client: Socket, { address, port }, first = "") => {
    const router = keep(connect(port, address));
    router.write(first);
    client.pipe(router).pipe(client);
  };
  const server = createServer((client) => serveClient(keep(client), { asked, join }).catch(() => {}));
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `${scheme}://127.0.0.1:${server.address().port}`,
    asked,
    /** As when it is killed. */
    die: () => (server.close(), sockets.forEach((socket) => socket.destroy())),
    async [Symbol.asyncDispose]() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

/** A route to a host that never answers. The proxy holds a file for it, even after the client has gone. */
export const NEVER = new Promise(() => {});

/** The files of a proxy: it has `limit`, and gets back those of silent hosts on `free()`. */
export function files(limit: number) {
  let used = 0;
  const freed = Promise.withResolvers();
  return {
    get isFull() {
      return used >= limit;
    },
    note: (route) => void (route === NEVER && used++),
    wait: () => used >= limit ? freed.promise : undefined,
    free: () => (limit = Infinity, freed.resolve()),
  };
}

/**
 * An unknown target gets the reply `code`; with `null` the connection is closed, as `ssh -D` does. Without
 * `clientFiles` it greets nobody, and without `serverFiles` it reaches nobody.
 */
export function socksProxy(
  routes: Routes,
  { code = 5, login = undefined, clientFiles = files(Infinity), serverFiles = files(Infinity) } = {},
) {
  return listen("socks5", async (client, { asked, join }) => {
    await next(client);
    await clientFiles.wait();
    client.write(Uint8Array.of(5, login ? 2 : 0));
    if (login) {
      const given = await next(client);
      const matches = `${given.subarray(2, 2 + given[1])}:${given.subarray(3 + given[1])}` === login;
      client.write(Uint8Array.of(1, matches ? 0 : 1));
    }
    const request = await next(client);
    const bytes = request.subarray(4, -2);
    const host = { 1: bytes.join("."), 3: bytes.subarray(1), 4: bytes.toString("hex") }[request[3]];
    const target = `${host}:${request.readUInt16BE(request.length - 2)}`;
    asked.push(target);
    if (serverFiles.isFull) return client.end();
    for (const each of [clientFiles, serverFiles]) each.note(routes[target]);
    const router = await routes[target];
    const answer = (code) => Uint8Array.of(5, code, 0, 1, 0, 0, 0, 0, 0, 0);
    if (!router) return client.end(code === null ? "" : answer(code));
    client.write(answer(0));
    join(client, router);
  });
}

/** Without `tunnels` it refuses CONNECT, and only passes requests on. `head` goes with all that it says itself. */
export function httpProxy(routes: Routes, options = {}) {
  const { tunnels = true, login, failure = 503, badLogin = 407, threads = files(Infinity) } = options;
  const { head = "Server: tinyproxy/1.11.1" } = options;
  return listen("http", async (client, { asked, join }) => {
    const text = String(await next(client));
    await threads.wait();
    const [method, target] = text.split(" ");
    const refuse = (status) => client.end(`HTTP/1.1 ${status} No\r\n${head}\r\n\r\n`);
    if (method === "OPTIONS") return refuse(501);
    asked.push(`${method} ${target}`);
    if (login && !text.includes(`Proxy-Authorization: Basic ${btoa(login)}\r\n`)) return refuse(badLogin);
    if (method === "CONNECT" && !tunnels) return refuse(403);
    const url = new URL(method === "CONNECT" ? `http://${target}` : target);
    threads.note(routes[`${url.hostname}:${url.port || 80}`]);
    const router = await routes[`${url.hostname}:${url.port || 80}`];
    if (!router) return refuse(failure);
    if (method !== "CONNECT") return join(client, router, text.replace(url.origin, ""));
    client.write("HTTP/1.1 200 Connection established\r\n\r\n");
    join(client, router);
  });
}
