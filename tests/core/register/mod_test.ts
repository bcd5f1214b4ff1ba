import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { parseRegister, readRegister } from "../../../core/register/mod.ts";
import { RenewedRegister } from "../../../core/register/renewed.ts";
import { scratch } from "../../helpers/command.ts";

function parsed(text: string) {
  const warnings = [];
  return {
    rows: parseRegister(text, (message) => warnings.push(message)).map(({ line: _, ...row }) => row),
    warnings,
  };
}

Deno.test("a register reads the same however a spreadsheet has saved it", async () => {
  const table = [
    ["Notify", " ADDRESS ", "paid", "Site", "Latitude", "Longitude", "hidden"],
    ["Ann@example.org https://example.org/a", "192.0.2.16/29", "yes", "Mühle, oben", "48,25", "16.5", "X"],
    [],
    ["", "2001:DB8::1/128"],
  ];
  const save = (delimiter, ending) =>
    table.map((row) =>
      row.map((cell) => cell.includes(delimiter) ? `"${cell}"` : cell).join(delimiter) + ending
    ).join("");
  const files = [
    save(",", "\n"),
    `\ufeff"Our" mesh, 2026\n\n${save(",", "\r").trimEnd()}`,
    Buffer.from(`sep=;\r\n;;;\r\n${save(";", "\r\n")}`, "latin1"),
    Buffer.from(`\ufeff${save("\t", "\r\n")}`, "utf16le"),
  ];
  using dir = scratch();
  for (const file of files) {
    assert.deepEqual(
      (await readRegister(dir.file("r.csv", file), assert.fail)).map(({ line: _, ...row }) => row),
      [{
        address: "192.0.2.16/29",
        site: "Mühle, oben",
        location: { latitude: 48.25, longitude: 16.5 },
        hidden: true,
        notify: ["mailto:ann@example.org", "https://example.org/a"],
      }, { address: "2001:db8::1" }],
    );
  }
});

Deno.test("a bad row is reported with its line, the others count, and no fault shows a hidden position or an owner", () => {
  const { rows, warnings } = parsed(`Title
address,site,latitude,longitude,hidden,notify
192.0.2.1,"Two
lines"
192.0.2.300,Farm
Ann Example,Farm
192.0.2.2,Farm,48,2,16,5,yes
192.0.2.3,FARM,north,16,maybe,ann-at-example
192.0.2.4,"Inn
192.0.2.1,farm
`);
  assert.deepEqual(rows, [
    { address: "192.0.2.1", site: "Two lines" },
    { address: "192.0.2.2", hidden: true },
    { address: "192.0.2.3", site: "FARM", hidden: true },
    { address: "192.0.2.4", hidden: true },
    { address: "192.0.2.1", site: "FARM" },
  ]);
  assert.deepEqual(warnings.map((line) => /^line (\d+)/.exec(line)[1]).join(), "5,6,7,8,8,8,9,10");
  assert.doesNotMatch(warnings.join(), /ann/i);
});

Deno.test("a quote that is not closed takes in no other cell or row", () => {
  const torn = { address: "192.0.2.1", hidden: true };
  const farm = { address: "192.0.2.2", site: "Farm", owner: "Bert", hidden: true };
  for (
    const [text, rows] of [
      ['192.0.2.1,"Mill,Ann,\n192.0.2.2,"Farm",Bert,x', [torn, farm]],
      ['192.0.2.1,"Mill,Ann,\n192.0.2.2,Farm,Bert,x,"', [torn, { address: "192.0.2.2", hidden: true }]],
      ['192.0.2.1,"Mill,Ann,"no"\n192.0.2.2,Farm,Bert,x', [torn, farm]],
    ]
  ) {
    const result = parsed(`address,site,owner,hidden\n${text}\n`);
    assert.deepEqual(result.rows, rows);
    assert.match(result.warnings[0], /^line 2: a quote is not closed/);
  }
  assert.deepEqual(
    parsed('address,site\n192.0.2.1,"""Old"" Mill, top"\n192.0.2.2,\'t Zandt').rows.map(({ site }) => site),
    [
      '"Old" Mill, top',
      "'t Zandt",
    ],
  );
});

Deno.test("a title with the word address is not the header", () => {
  for (const title of ["Name, address, site and owner", "Address;as of 2026", "address"]) {
    assert.deepEqual(parsed(`${title}\n\nAddress;Site\n192.0.2.1;Mill`), {
      rows: [{ address: "192.0.2.1", site: "Mill" }],
      warnings: [],
    });
  }
});

Deno.test("another kind of file is refused with the cause", () => {
  for (
    const [text, message] of [[" \n", /empty/], ["ip,site\n192.0.2.1,a", /column "address"/], [
      "PK\x03\x04…",
      /save it as CSV/,
    ]]
  ) {
    assert.throws(() => parsed(text), message);
  }
});

Deno.test("a file that is caught half written leaves the last good register", async () => {
  using dir = scratch();
  const whole = "address,site\n192.0.2.1,Mill\n192.0.2.2,Farm\n";
  const warnings = [];
  const register = await RenewedRegister.open(dir.file("r.csv", whole), (message) => warnings.push(message));
  let now = 0;
  const sitesAfter = async (text, seconds) => {
    if (text !== undefined) dir.file("r.csv", text);
    await register.renew(now += seconds * 1000);
    return register.current.map(({ site }) => site).join();
  };
  for (const text of ["", "addr", whole.slice(0, -3), "address,site\n192.0.2.1,Inn\n192.0.2.25"]) {
    assert.deepEqual([await sitesAfter(text, 1), await sitesAfter(undefined, 60)], [
      "Mill,Farm",
      "Mill,Farm",
    ]);
  }
  assert.equal(warnings.filter((line) => line.endsWith("the register stays as it was")).length, 4);
  assert.equal(await sitesAfter(`${whole}192.0.2.3,Inn\n`, 1), "Mill,Farm,Inn");
  // The last row is deleted on purpose.
  assert.deepEqual([
    await sitesAfter(whole, 1),
    await sitesAfter(undefined, 5),
    await sitesAfter(undefined, 6),
  ], ["Mill,Farm,Inn", "Mill,Farm,Inn", "Mill,Farm"]);
});
