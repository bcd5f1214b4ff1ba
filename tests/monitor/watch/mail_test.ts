import assert from "node:assert/strict";
import { Mailer } from "../../../monitor/watch/mail.ts";
import { mailServer } from "../../helpers/mail.ts";

Deno.test("a mail goes out while the server hangs on many other receivers", async () => {
  const hanging = [];
  await using smtp = await mailServer({
    onRcptTo: ({ address }, _, done) => address.startsWith("slow") ? hanging.push(done) : done(),
  });
  const mailer = new Mailer(new URL(`smtp://${smtp.host}`), "mesh@example.org");
  const slow = [1, 2, 3, 4].map((n) => mailer.send(`slow${n}@example.org`, "Hello"));
  await mailer.send("ann@example.org", "Hello");
  assert.deepEqual([smtp.mails.map(({ to }) => to), hanging.length], [["ann@example.org"], 4]);
  for (const done of hanging) done();
  await Promise.all(slow);
});
