import assert from "node:assert/strict";
import { linkMtu } from "../../../core/model/olsrd_mtu.ts";

Deno.test("the link's MTU is olsrd's figure and the headers of the address family", () => {
  assert.deepEqual([linkMtu(1472, "192.0.2.1"), linkMtu("1438 bytes", "2001:db8::1")], [1500, 1500]);
});

Deno.test("the link's MTU is unknown without a size or an address", () => {
  for (const payload of [undefined, null, 0, "", "n/a", NaN]) {
    assert.equal(linkMtu(payload, "192.0.2.1"), undefined);
  }
  assert.equal(linkMtu(1472, undefined), undefined);
});
