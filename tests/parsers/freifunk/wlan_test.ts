import assert from "node:assert/strict";
import { wlStatus } from "../../../parsers/freifunk/wlan.ts";

Deno.test("Opennet's mode of one word is parted from the label that follows it", () => {
  assert.equal(wlStatus('SSID: "a",\nModus: ManagedRSSI:,\nKanal: 1').mode, "Managed");
});
