import assert from "node:assert/strict";
import { tileCredit, tileFault, tileSources, tileUrl } from "../../web/tiles.ts";

Deno.test("a URL of tiles is taken as Leaflet spells it, or its fault is named", () => {
  const faults = {
    "https://{s}.tile.example.org/{z}/{x}/{-y}{r}.png?key=1": undefined,
    "tile.example.org/{z}/{x}/{y}.png": "It must be an http or https URL",
    "https://tile.example.org/": "It needs {z}, {x} and {y}",
    "https://tile.example.org/{z}/{x}/{y}?k={key}": "Put its value in the place of {key}",
    "https://me:secret@tile.example.org/{z}/{x}/{y}": "A browser sends no password with a picture",
  };
  for (const [url, fault] of Object.entries(faults)) assert.equal(tileFault(url), fault, url);
});

Deno.test("the policy names each host of the tiles, and no host can add to it", () => {
  assert.deepEqual(tileSources("http://192.0.2.1:81/{z}/{x}/{y}"), ["http://192.0.2.1:81"]);
  assert.deepEqual(tileSources("https://{s}.example.org/{z}/{x}/{y}").at(-1), "https://c.example.org");
  assert.deepEqual(tileSources("http://[2001:db8::1]/{z}/{x}/{y}"), ["http:"]);
  assert.deepEqual(tileSources('http://a;b".example.org/{z}/{x}/{y}'), ["http:"]);
});

Deno.test("tiles without a credit get their host's, or the one that OpenStreetMap asks for", () => {
  assert.equal(tileCredit("https://{s}.example.org/{z}/{x}/{y}"), "Map: example.org");
  assert.equal(tileCredit("https://tile.openstreetmap.org/{z}/{x}/{y}"), "© OpenStreetMap contributors");
});

Deno.test("osm stands for OpenStreetMap's server, with its credit", () => {
  assert.deepEqual([tileFault, tileUrl, tileSources, tileCredit].map((of) => of("osm")), [
    undefined,
    "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
    ["https://tile.openstreetmap.org"],
    "© OpenStreetMap contributors",
  ]);
});
