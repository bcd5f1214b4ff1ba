import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import { dial } from "../../../core/net/dial.ts";
import { FAULTS, serve, SILENT } from "../../helpers/routers.ts";

/** The address that answers, and ours. */
async function ends(port, addresses, options = {}) {
  const { signal } = new AbortController();
  const resolve = () => Promise.resolve(addresses);
  const socket = await dial({ host: "chat.invalid", port }, { signal, resolve, ...options });
  const { remoteAddress, localAddress } = socket;
  socket.destroy();
  return [remoteAddress, localAddress];
}

Deno.test("an address that is silent or closed is passed over for the next", async () => {
  await using mesh = await serve([SILENT]);
  const { port } = mesh.hosts[0];
  await using server = createServer((socket) => socket.destroy());
  await once(server.listen(port, "127.0.0.3"), "listening");
  assert.equal((await ends(port, ["127.0.0.1", "127.0.0.2", "127.0.0.3"]))[0], "127.0.0.3");
});

Deno.test("a slow address is still waited for when the next has failed", async () => {
  const hostname = "127.0.0.1";
  using listener = Deno.listen({ hostname, port: 0, tcpBacklog: 1 });
  const { port } = listener.addr;
  // The queue is full, so Linux drops the first packet, and it is sent again after a second.
  using _first = await Deno.connect({ hostname, port });
  using _second = await Deno.connect({ hostname, port });
  setTimeout(async () => (await listener.accept()).close(), 600);
  assert.equal((await ends(port, [hostname, "127.0.0.2"]))[0], hostname);
});

Deno.test("when all addresses fail, the system's error is given", async () => {
  await using mesh = await serve([null]);
  await assert.rejects(ends(mesh.hosts[0].port, ["127.0.0.1", "127.0.0.2"]), { code: "ECONNREFUSED" });
});

Deno.test("a name is looked up in the family of the source address", async () => {
  await using mesh = await serve([FAULTS.stall]);
  const resolve = (_, family) => Promise.resolve([family === 4 ? "127.0.0.1" : "::1"]);
  assert.deepEqual(await ends(mesh.hosts[0].port, [], { resolve, sourceAddresses: ["127.0.0.9"] }), [
    "127.0.0.1",
    "127.0.0.9",
  ]);
});

Deno.test("the signal ends a look-up that never answers", async () => {
  const stop = new AbortController();
  const dialling = ends(80, [], { signal: stop.signal, resolve: () => new Promise(() => {}) });
  stop.abort(new Error("enough"));
  await assert.rejects(dialling, { message: "enough" });
});
