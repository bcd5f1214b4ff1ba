/** A mesh that routes with two protocols, answered from memory. */
import { Buffer } from "node:buffer";
import { notConnected } from "../../core/net/connect.ts";
import { ip, short, sketch } from "./sketches.ts";
import { visitOptions } from "./visits.ts";

/**
 * Returns the options of a crawl, whose source shows the words of `mesh.topology`. `mesh.peers` has each live router's
 * neighbours; those after a `+` are of the other protocol, and so have no quality.
 */
export function mixedMesh(mesh) {
  const asked = [];
  const json = (value) => ({ status: 200, headers: new Map(), body: Buffer.from(JSON.stringify(value)) });
  const network = (host) => () => {
    if (host === "127.0.0.1") return Promise.resolve(json(sketch(0, mesh.topology).topology));
    const n = short(host);
    asked.push(n);
    if (mesh.peers[n] === undefined) return Promise.reject(notConnected("silent", { port: 80 }));
    const peers = mesh.peers[n].split(" ").map((word) => {
      const [other, name = other] = word.replace("+", "").split("=");
      return {
        address: other.includes(".") ? other : ip(other),
        hostname: `roof-${name}`,
        lq: word[0] === "+" ? undefined : 1,
      };
    });
    return Promise.resolve(
      json({ firmware: { type: "Acme" }, hostname: `roof-${n}`, followPeers: n !== mesh.supernode, peers }),
    );
  };
  const plugins = [{ name: "json", claims: () => true, read: async (node) => (await node.get("/")).json() }];
  return {
    asked,
    options: {
      ...visitOptions({ network, plugins }),
      sources: ["http://127.0.0.1/t.json"],
      processes: 4,
      retries: 0,
    },
  };
}
