import assert from "node:assert/strict";
import { httpsPort, redirectTarget, refreshPath } from "../../parsers/forward.ts";
import { page, redirect } from "./page.ts";

Deno.test("a refresh is understood in each of its spellings", () => {
  for (
    const content of ["0; URL=/a.html", "0;url=a.html", "3, url = 'a.html'", "0; http://192.0.2.1/a.html?b"]
  ) {
    assert.equal(refreshPath(page(`<META HTTP-EQUIV=REFRESH CONTENT="${content}">`)), "/a.html", content);
  }
  assert.equal(refreshPath(page('<meta http-equiv="refresh" content="30">')), undefined);
});

Deno.test("a Location is a redirect only with such a status, and only if it is a URL", () => {
  assert.equal(redirectTarget(redirect("b?c"))?.href, "http://192.0.2.1/b?c");
  assert.equal(redirectTarget(page("", { headers: { location: "/b" } })), undefined);
  assert.equal(redirectTarget(redirect("http://[")), undefined);
});

Deno.test("only a redirect to the same page of the same host is a move to HTTPS", () => {
  const targets = [
    "https://192.0.2.1/",
    "https://192.0.2.1:8443/",
    "https://192.0.2.2/",
    "https://192.0.2.1/a",
  ];
  assert.deepEqual(targets.map(redirect).map(httpsPort), [443, 8443, undefined, undefined]);
});
