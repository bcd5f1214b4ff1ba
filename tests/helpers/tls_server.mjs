// An HTTPS server for Node, whose OpenSSL can still speak as old routers do. Prints its port, and ends with its input.
import { readFileSync } from "node:fs";
import process from "node:process";
import { createServer } from "node:tls";

const [pem, options] = [readFileSync(process.argv[2]), JSON.parse(process.argv[3])];
const server = createServer({ key: pem, cert: pem, minVersion: "TLSv1", ...options }, (socket) => {
  socket.on("error", () => {}).once("data", (request) => {
    socket.end(
      `HTTP/1.0 200 OK\r\n\r\n${socket.getProtocol()} ${request.toString().split(" ")[1]} ${
        "x".repeat(40_000)
      }`,
    );
  });
});
server.listen(0, "127.0.0.1", () => process.stdout.write(`${server.address().port}\n`));
process.stdin.on("end", () => process.exit()).resume();
