import assert from "node:assert/strict";
import { parseNames, readNames } from "../../../core/names/mod.ts";
import { decodeFile } from "../../../core/text/decode.ts";
import { scratch } from "../../helpers/command.ts";
import { SAVED_FORMS } from "../../helpers/saved.ts";

const HOSTS = `### written by olsrd
127.0.0.1\tlocalhost
::1\t\tlocalhost
198.51.100.9\tprinter.lan
192.0.2.1\troof.mesh.example\t# myself
198.51.100.2\tmid1.omni.tower.mesh.example\t# 192.0.2.2 (mid #1)
192.0.2.2\tomni.tower.mesh.example\t# 192.0.2.2
192.0.2.2\tsecond-name.mesh.example\t# 192.0.2.2
2001:DB8::0:1\t17.mesh.example\t# 2001:db8::1
`;
const LATLON = `/* a comment */
Mid('192.0.2.1','198.51.100.1');
Self('192.0.2.1',48.200001,-16.300000,1,'0.0.0.0','roof');
Node('192.0.2.2',0.000000,0.000000,0,'192.0.2.1','tower');
Node('2001:db8::1',0.000000,16.500000,0,'::','');
Link('192.0.2.1','192.0.2.4',1.000,1.000,1.000);
PLink('192.0.2.1','192.0.2.2',1.000,1.000,1.000,48.2,16.3,1,0.0,0.0,0);
`;
const ROOF = { hostname: "roof", location: { latitude: 48.200001, longitude: -16.3 } };

function assertLabels(text, expected) {
  assert.deepEqual(parseNames(text, assert.fail), expected);
  for (const [form, save] of Object.entries(SAVED_FORMS)) {
    assert.deepEqual(parseNames(decodeFile(save(text)), () => {}), expected, form);
  }
}

Deno.test("a hosts file names routers without the plugin's prefix and suffix, and localhost is none", () => {
  assertLabels(HOSTS, {
    "198.51.100.9": { hostname: "printer.lan" },
    "192.0.2.1": { hostname: "roof" },
    "192.0.2.2": { hostname: "omni.tower" },
    "198.51.100.2": { hostname: "omni.tower" },
    "2001:db8::1": { hostname: "17" },
  });
});

Deno.test("latlon.js names and places routers, and shows which have no position", () => {
  assertLabels(LATLON, {
    "192.0.2.1": ROOF,
    "198.51.100.1": ROOF,
    "192.0.2.2": { hostname: "tower", noLocation: true },
    "192.0.2.4": { noLocation: true },
    "2001:db8::1": { location: { latitude: 0, longitude: 16.5 } },
  });
});

Deno.test("a position off the earth is left out with a warning", () => {
  const warnings = [];
  const labels = parseNames("Node('192.0.2.4',148.0,16.5,0,'::','a');", (message) => warnings.push(message));
  assert.deepEqual(labels, { "192.0.2.4": { hostname: "a" } });
  assert.match(warnings.join(), /1 position .* line 1$/);
});

Deno.test("a later file's name counts, and an earlier one's place stays", async () => {
  using dir = scratch();
  const labels = await readNames(
    [dir.file("latlon.js", LATLON), dir.file("hosts", "192.0.2.1 attic.olsr")],
    assert.fail,
  );
  assert.deepEqual(labels["192.0.2.1"], { ...ROOF, hostname: "attic" });
});

Deno.test("a torn line and an empty file are warnings, and another kind of file is an error", () => {
  const warnings = [];
  parseNames(`${LATLON}Node('192.0.2.5',48.2,1`, (message) => warnings.push(message));
  parseNames("127.0.0.1 localhost\n", (message) => warnings.push(message));
  assert.match(warnings.join("\n"), /^skipped 1 line .* line 8: Node.*\nit names no router$/);
  for (const text of ["192.0.2.1\t192.0.2.2\t1.000\n", '{"nodes": {}}']) {
    assert.throws(() => parseNames(text, assert.fail), /neither a hosts file nor a latlon\.js.*line 1/);
  }
});

Deno.test("AREDN's name of a further address names the node, unless that has a name of its own", () => {
  const hosts = `192.0.2.1\tN0CALL-quay\t# myself
198.51.100.1\tdtdlink.N0CALL-old.local.mesh\t# 192.0.2.2
192.0.2.2\tN0CALL-mill\t# 192.0.2.2
198.51.100.3\txlink0.N0CALL-ridge.local.mesh\t# 192.0.2.3
203.0.113.4\tcamera.local.mesh\t# 192.0.2.4
`;
  assertLabels(hosts, {
    "192.0.2.1": { hostname: "N0CALL-quay" },
    "192.0.2.2": { hostname: "N0CALL-mill" },
    "192.0.2.3": { hostname: "N0CALL-ridge" },
    "198.51.100.1": { hostname: "N0CALL-old" },
    "198.51.100.3": { hostname: "N0CALL-ridge" },
    "203.0.113.4": { hostname: "camera" },
  });
});
