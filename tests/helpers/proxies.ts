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
    async [Symbol.asyncDispose]() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

/** An unknown target gets the reply `code`; with `null` the connection is closed, as `ssh -D` does. */
export function socksProxy(routes: Routes, { code = 5, login = undefined } = {}) {
  return listen("socks5", async (client, { asked, join }) => {
    await next(client);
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
    const router = await routes[target];
    const answer = (code) => Uint8Array.of(5, code, 0, 1, 0, 0, 0, 0, 0, 0);
    if (!router) return client.end(code === null ? "" : answer(code));
    client.write(answer(0));
    join(client, router);
  });
}

/** Without `tunnels` it refuses CONNECT, and only passes requests on. */
export function httpProxy(routes: Routes, { tunnels = true, login = undefined, failure = 503 } = {}) {
  return listen("http", async (client, { asked, join }) => {
    const text = String(await next(client));
    const [method, target] = text.split(" ");
    asked.push(`${method} ${target}`);
    const refuse = (status) => client.end(`HTTP/1.1 ${status} No\r\nServer: tinyproxy/1.11.1\r\n\r\n`);
    if (login && !text.includes(`Proxy-Authorization: Basic ${btoa(login)}\r\n`)) return refuse(407);
    if (method === "CONNECT" && !tunnels) return refuse(403);
    const url = new URL(method === "CONNECT" ? `http://${target}` : target);
    const router = await routes[`${url.hostname}:${url.port || 80}`];
    if (!router) return refuse(failure);
    if (method !== "CONNECT") return join(client, router, text.replace(url.origin, ""));
    client.write("HTTP/1.1 200 Connection established\r\n\r\n");
    join(client, router);
  });
}
