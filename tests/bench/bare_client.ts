/** The least that a crawler can do: the same requests on bare sockets, 20 hosts at once, with nothing parsed. */
import { connect } from "node:net";

const hosts = JSON.parse(Deno.readTextFileSync(Deno.args[0])).values();

await Promise.all(Array.from({ length: 20 }, async () => {
  for (const { address, port, requests } of hosts) {
    for (const request of requests) {
      await new Promise((resolve, reject) => {
        connect(port, address).on("error", reject).on("close", resolve).resume().write(request, "latin1");
      });
    }
  }
}));
