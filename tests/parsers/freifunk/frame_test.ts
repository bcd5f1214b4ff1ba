import assert from "node:assert/strict";
import { hostname, statusLink, version } from "../../../parsers/freifunk/frame.ts";
import { page } from "../page.ts";

Deno.test("Freifunk's version is found in each place that builds have it", () => {
  const pages = {
    "v1.6.37-leipzig-2": '<TD CLASS="magenta">&nbsp;v1.6.37-leipzig-2</TD><TD>Firmware: 1.6.37</TD>',
    "v1.2.5": '<TD CLASS="magenta"><A>Home</A></TD><TD>1.063</TD><SMALL>v1.2.5</SMALL>',
    "Fonera-1.5.1": "<TD>1.000</TD><TD> Fonera-1.5.1</TD>",
    "12.09": '<TD CLASS="magenta">Stand 3.12.2008</TD><TD>Firmware: 12.09<BR>Olsrd: 0.6.0</TD>',
    "0.10ipkg-4": '<b>Opennet-Firmware\nVersion 0.10ipkg-4 "name"</b>',
  };
  for (const [expected, html] of Object.entries(pages)) assert.equal(version(page(html)), expected);
  assert.equal(version(page("<TD>1.063</TD>")), undefined);
});

Deno.test("a title that names the firmware gives no host name", () => {
  const titles = [
    "dach - Status - OLSR",
    "opennet-7 - ",
    "Dach Nord - Status",
    " - Status - OLSR",
    "opennet.firmware - Status",
    "Opennet Rostock - Hallo!",
  ];
  assert.deepEqual(
    titles.map((title) => hostname(page(`<TITLE>${title}</TITLE>`))),
    ["dach", "opennet-7", "Dach Nord", undefined, undefined, undefined],
  );
});

Deno.test("the menu's status link is asked of the router itself, whatever host it names", () => {
  const link = (href: string) => statusLink(page(`<A CLASS="plugin" HREF="${href}">Status\nklassisch</A>`));
  assert.equal(link("http://dach.example/old.html?a=1"), "/old.html?a=1");
  assert.equal(link("javascript:void(0)"), undefined);
});
