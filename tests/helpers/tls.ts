import { isInstalled, ROOT, scratch } from "./command.ts";

export const CAN_SERVE_TLS = isInstalled("node") && isInstalled("openssl");

/** An HTTPS router with a self-signed RSA certificate. Each page names the protocol and its path, and has 40 kB more. */
export async function serveTls({ bits = 2048, maxVersion = "TLSv1.3", ciphers = "DEFAULT", ...more }) {
  using dir = scratch();
  const args = `req -x509 -newkey rsa:${bits} -nodes -keyout - -subj /CN=router -days 1`.split(" ");
  const pem = dir.file("server.pem", (await new Deno.Command("openssl", { args }).output()).stdout);
  const options = JSON.stringify({ maxVersion, ciphers: `${ciphers}:@SECLEVEL=0`, ...more });
  const child = new Deno.Command("node", {
    args: [`${ROOT}tests/helpers/tls_server.mjs`, pem, options],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const reader = child.stdout.getReader();
  const port = Number(new TextDecoder().decode((await reader.read()).value));
  return {
    port,
    async [Symbol.asyncDispose]() {
      await Promise.all([child.stdin.close(), reader.cancel(), child.status]);
    },
  };
}
