/** A server of map tiles on loopback. Each tile is a few streets round a park. */

const TILE = `<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256">
  <path d="M0 0h256v256H0z" fill="#f2efe9"/><path d="M70 90h90v70H70z" fill="#c8e6b0"/>
  <path d="M0 60h256M0 190h256M40 0v256M200 0v256" stroke="#fcd6a4" stroke-width="6"/></svg>`;

/** `asked` has each tile that was asked for, as `[z, x, y]`, and `referers` who asked. */
export function tileServer() {
  const asked: number[][] = [];
  const referers = new Set<string | null>();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url, headers }) => {
    referers.add(headers.get("Referer"));
    asked.push(new URL(url).pathname.split("/").slice(1).map(Number));
    return new Response(TILE, { headers: { "Content-Type": "image/svg+xml" } });
  });
  const origin = `http://127.0.0.1:${server.addr.port}`;
  return {
    origin,
    url: `${origin}/{z}/{x}/{y}`,
    asked,
    referers,
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}
