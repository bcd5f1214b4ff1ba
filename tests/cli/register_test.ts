import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { jsonDumpParts } from "../../core/dump/json.ts";
import { FORMATS } from "../../views/export/mod.ts";
import { isInstalled, scratch, spider, start, until } from "../helpers/command.ts";
import { FARM, night, TOWER } from "../helpers/histories.ts";
import { checkMail, mailServer } from "../helpers/mail.ts";
import { reply, serve, txtinfo } from "../helpers/routers.ts";

Deno.test("mail goes out in the clear, with STARTTLS, with TLS and with a login", {
  ignore: !isInstalled("openssl"),
}, () => checkMail());

Deno.test("owners, their addresses and hidden positions reach no page, export or event", async () => {
  using dir = scratch();
  const run = async (words) =>
    (await spider([...words.split(" "), "--register", "r.csv"], { cwd: dir.path })).stdout;
  for (const n of [0, 1]) {
    const placed = (latitude) => (record) => ({ ...record, location: { latitude, longitude: 20.5 } });
    const dump = night(n, { records: { [FARM]: placed(11.1111 + n), [TOWER]: placed(10.5) } });
    dir.file(
      `dumps/${n}.json`,
      [...jsonDumpParts({ ...dump, names: { [FARM]: { location: { latitude: 13.1111, longitude: 20.5 } } } })]
        .join(""),
    );
  }
  dir.file(
    "r.csv",
    `address,site,owner,notify,latitude,longitude,hidden\n${FARM},Farmstead,Ann Secret,secret@example.org,14.1111,20.5,yes\n${TOWER},Hill,,,10.75,20.5\n`,
  );
  await spider(["history", "add", "mesh.db", "dumps"], { cwd: dir.path });
  const exports = Object.keys(FORMATS).map((format) => `export mesh.db -f ${format}`);
  for (
    const words of [
      "report mesh.db -o -",
      "history events mesh.db",
      "diff dumps/0.json dumps/1.json",
      ...exports,
    ]
  ) {
    const text = await run(words);
    assert.doesNotMatch(text, /Ann Secret|secret@|1\d\.1111/, words);
    if (/^(report|export)/.test(words)) {
      assert.match(text, words.endsWith("geojson") ? /10\.75[^]*"Hill"/ : /Farmstead/, words);
    }
  }
  assert.equal(await run("list mesh.db --owner ann"), "");
  assert.match(
    await run("list mesh.db --site FARMSTEAD --format csv"),
    /,site,owner\n.*,Farmstead,Ann Secret\n$/,
  );
  assert.match(await run("show mesh.db farm"), /Site +Farmstead\n +Owner +Ann Secret\n/);
});

Deno.test("watch mails an owner who was entered while it ran, and a name stays text", async () => {
  let count = 5;
  const addresses = () => ["127.0.1.1", "127.0.1.2", "127.0.1.3", "127.0.1.4", "127.0.1.5"].slice(0, count);
  await using net = await serve([() => reply(txtinfo(addresses())), null]);
  await using smtp = await mailServer();
  const [source, free] = net.hosts;
  using dir = scratch();
  const header = "address,name,site,owner,notify\n";
  dir.file("r.csv", header);
  const words =
    `watch -o ${source.url}/all --history mesh.db --every 1s --exclude 127.0.1.0/24 --listen ${free.target} ` +
    `--register r.csv --owners-after 1s --smtp smtp://${smtp.host} --mail-from mesh@example.org`;
  const { child, result } = start(words.split(" "), { cwd: dir.path });
  const metrics = () => fetch(`${free.url}/metrics`).then((answer) => answer.text(), () => "");
  try {
    await until(async () => (await metrics()).includes("node_gone"));
    dir.file(
      "r.csv",
      `${header}127.0.1.5,"barn\r\nBcc: eve@example.org",Farm,Ann,ann@example.org nobody@example.org\n`,
    );
    await until(async () => (await metrics()).includes('site="Farm"'));
    count = 4;
    await until(() => smtp.mails.length === 1);
    count = 5;
    await until(() => smtp.mails.length === 2);
  } finally {
    child.kill("SIGTERM");
  }
  const { stderr } = await result;
  assert.deepEqual(smtp.mails.map(({ to }) => to), ["ann@example.org", "ann@example.org"]);
  assert.match(
    smtp.mails[0].text.replaceAll("=\r\n", ""),
    /\r\n\r\nYour router barn Bcc: eve@example\.org is gone; the site Farm is down/,
  );
  assert.doesNotMatch(smtp.mails[0].text, /^bcc/im);
  assert.match(stderr, /the owner on line 2 of the register was not told: .*550/);
  assert.doesNotMatch(stderr + readFileSync(dir.file("mesh.db"), "latin1"), /ann@|nobody@/);
});
