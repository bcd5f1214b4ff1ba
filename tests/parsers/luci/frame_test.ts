import assert from "node:assert/strict";
import { readFrame, versionOf } from "../../../parsers/luci/frame.ts";
import { leadsToLuci } from "../../../parsers/luci/start_page.ts";
import { page } from "./page.ts";

const CREDIT = '<p class="luci"><a href="#">Powered by LuCI 0.10 Branch (0.10+svn1)</a></p>';
const SCRIPT = '<script src="/luci-static/resources/xhr.js?v=git-19.1"></script>';

const VERSIONS: Record<string, [body: string, version: string | undefined]> = {
  "after the host name": [
    `<div class="hostinfo">roof | Backfire 10.03 | Load: 0.10 0.20 0.30</div>${CREDIT}`,
    "Backfire 10.03 / Luci 0.10+svn1",
  ],
  "in the host name's place": [
    `<div class="hostinfo">Vienna (r9) | Last: 0.10 0.20 0.30</div>${CREDIT}`,
    "Vienna (r9) / Luci 0.10+svn1",
  ],
  "empty": [`<div class="hostinfo">roof | | Load: 0.10 0.20 0.30</div>${CREDIT}`, "Luci 0.10+svn1"],
  "above the load": [
    `<span class="distversion">OpenWrt 21.02<br>Load: 0.10 0.20 0.30</span>${CREDIT}`,
    "OpenWrt 21.02 / Luci 0.10+svn1",
  ],
  "after an empty name and a colon": [
    `<div id="header"><p> : Backfire (10.03, r2) | Load: 0.10 0.20 0.30</p></div>${CREDIT}`,
    "Backfire (10.03, r2) / Luci 0.10+svn1",
  ],
  "in the footer, above a second line": [
    "<footer><a>Powered by LuCI x (git-1)</a> / A &amp; B ath79/generic<br>More (2)</footer>",
    "A & B ath79/generic / Luci git-1",
  ],
  "a link of its own": [
    '<footer>Powered by\n<a href="#">\nLuCI x (git-1)</a>\n/\n<a>Falter 1.4 (abc)</a> / Lua mode</footer>',
    "Falter 1.4 (abc) / Luci git-1",
  ],
  "missing, like the footer": [SCRIPT, "Luci git-19.1"],
  "missing, like any version": ['<link href="/luci-static/a.css">', undefined],
};

for (const [where, [body, version]] of Object.entries(VERSIONS)) {
  Deno.test(`the version is read when the release is ${where}`, () => {
    assert.equal(versionOf(readFrame(page(`<title>roof - LuCI</title>${body}`))), version);
  });
}

Deno.test("the host name is the start of the title, unless that is LuCI's own name", () => {
  const titles = [
    "a-b - Status - LuCI",
    "a-b | Overview",
    "LuCI - Lua Configuration Interface",
    "? - LuCI",
    "x",
  ];
  assert.deepEqual(
    titles.map((title) => readFrame(page(`<title>${title}</title>${CREDIT}`))?.hostname),
    ["a-b", "a-b", undefined, undefined, undefined],
  );
});

Deno.test("after 24.10, the host name may be the whole title, or stand after the page's", () => {
  const client = '<script>{ "sessionid": null }</script>';
  assert.deepEqual(
    ["a-b", "a-b | LuCI", "Overview | a-b | LuCI", "?", ""].map((title) =>
      readFrame(page(`<title>${title}</title>${client}${CREDIT}`))?.hostname
    ),
    ["a-b", "a-b", "a-b", undefined, undefined],
  );
});

Deno.test("the generation is told by the page's make, and else by the version", () => {
  const generation = (version: string, body = "") =>
    readFrame(page(`${body}<p>Powered by LuCI Trunk (${version})</p>`))?.generation;
  assert.equal(generation("v0.8.8"), "forms");
  assert.equal(generation("vSVN", '<div id="cbi-system">'), "forms");
  assert.equal(generation("v0.9+svn6600", '<div id="dynload">'), "templates");
  assert.equal(generation("v0.10+svn7000"), "templates");
  assert.equal(generation("git-24.1", '<script>{ "sessionid": null }</script><div id="dynload">'), "client");
});

Deno.test("a page that only mentions LuCI has no frame", () => {
  assert.equal(
    readFrame(page("<title>a - b</title>We moved from LuCI. Powered by coffee (black)")),
    undefined,
  );
});

Deno.test("a start page leads to LuCI by refresh, by redirect or by being LuCI's", () => {
  for (const target of ["/cgi-bin/luci", "cgi-bin/luci/", "'https://192.0.2.1/cgi-bin/luci/splash'"]) {
    assert.ok(leadsToLuci(page(`<META HTTP-EQUIV="Refresh" CONTENT="0;url=${target}">`)), target);
  }
  assert.ok(leadsToLuci(page("Forbidden", "/cgi-bin/luci/")));
  assert.ok(leadsToLuci(page(SCRIPT)));
});

Deno.test("a link to LuCI, or a refresh elsewhere, does not lead there", () => {
  assert.ok(!leadsToLuci(page('<a href="http://192.0.2.9/cgi-bin/luci">Next door</a>')));
  assert.ok(!leadsToLuci(page('<meta http-equiv="refresh" content="0; URL=/cgi-bin/lucid">')));
});

Deno.test("a theme that names itself in the footer is not the release", () => {
  const bar = '<span class="separator">|</span>';
  for (
    const rest of [
      "/ <a>ExampleTheme v1.2</a> / OpenWrt 21.02.1",
      "/ OpenWrt 21.02.1 / <a>Slate 2.0</a>",
      "/ <a>Slate 2.0</a> / OpenWrt 21.02.1 / Lua compatibility mode active",
      `${bar} <a>ExampleTheme</a> ${bar} <a>OpenWrt 21.02.1</a>`,
    ]
  ) {
    const frame = readFrame(page(`<footer><a>Powered by LuCI Master (git-21.1)</a> ${rest}</footer>`));
    assert.equal(frame.release, "OpenWrt 21.02.1", rest);
  }
});
