import assert from "node:assert/strict";
import { releaseOf } from "../../../core/model/releases.ts";

const CASES = [
  ["Backfire", "OpenWrt 21.02.3 r16554-1d4dea6d4f / Luci git-22.083.69138-0a0ce2a", "OpenWrt 21.02", 2021],
  ["Backfire", "OpenWrt Attitude Adjustment 12.09 / Luci 0.11.1", "OpenWrt 12.09", 2012],
  ["Backfire", "LEDE Reboot 17.01.4 r3560 / Luci git-17.290", "LEDE 17.01", 2017],
  ["Backfire", "0xFF-Backfire Vienna 4.1 (r1201) / Luci trunk+svn9042", "0xFF-Backfire Vienna 4.1", 2010],
  ["Backfire", "OpenWrt Barrier Breaker r38000 / Luci 0.12", "OpenWrt", 2014],
  ["Backfire", "Luci git-16.043.44305", "OpenWrt", 2016],
  [
    "Backfire",
    "Freifunk Berlin Hedy 1.0.6 / Luci git-19.271.72080-7b230b0",
    "Freifunk Berlin Hedy 1.0",
    2019,
  ],
  ["OpenWRT", "Kamikaze (8.09.1) / Luci v0.8.7", "OpenWrt 8.09", 2008],
  ["LuCI", "Falter 1.4.1 (1a2b3c4) / Luci git-24.086", "Falter 1.4", 2024],
  ["LuCI", "Falter 7.0.0", "Falter 7.0"],
  ["LuCI", "OpenWrt SNAPSHOT r28000 / Luci 25.014.55016~7046a1c", "OpenWrt snapshot", 2025],
  ["AREDN", "4.26.7.0", "AREDN 4.26", 2026],
  ["AREDN", "3.0.2", "AREDN"],
  ["AREDN", "babel-20251106-0a1b2c3d", "AREDN nightly", 2025],
  ["AREDN", "230-0a1b2c3", "AREDN nightly"],
  ["Freifunk", "Fonera-1.6.29", "Freifunk Firmware 1.6", 2007],
  ["Freifunk", "1.4.5", "Freifunk Firmware 1.4", 2007],
  ["Freifunk", "v1.7.4", "Freifunk Firmware 1.7", 2012],
  ["Freifunk", undefined, "Freifunk Firmware"],
  ["Freifunk", "0.11ipkg-13", "Opennet 0.11", 2006],
  ["Router_OS", "0xffolsr-v1.1", "AirOS"],
  ["Router_OS", "XS2.ar2316.v4.0.1", "AirOS 4.0", 2011],
  ["Router_OS", "XM.v5.6.3", "AirOS 5.6", 2015],
  ["EdgeOS", "v1.5.0", "EdgeOS 1.5", 2014],
  ["EdgeOS", "v1.10.11", "EdgeOS 1.10", 2018],
  ["EdgeOS", "v3.0.0", "EdgeOS 3.0"],
  ["EdgeOS", "v2.0.9-hotfix.6", "EdgeOS 2.0", 2019],
  ["Opennet", "0.5.5-2750", "Opennet 0.5.5", 2020],
  ["Gluon", "v2023.2.4", "Gluon 2023.2", 2023],
  ["Gluon", "0.3beta+2", "Gluon"],
  ["OLSR", "0.6.6.2-git_0000000", "olsrd 0.6.6", 2013],
  ["OLSR", undefined, "olsrd"],
  ["Acme", "21.02"],
];

Deno.test("a firmware has its common name, and a year only where its version tells one", () => {
  for (const [type, version, name, year] of CASES) {
    const found = releaseOf({ type, version });
    assert.deepEqual([found.name, found.year], [name, year], `${type} ${version}`);
  }
});

Deno.test("a theme that shows the number alone gives OpenWrt's release", () => {
  assert.deepEqual(releaseOf({ type: "LuCI", version: "24.10.2 r3-0a1b2c / Luci 25.168.1~abc" }), {
    name: "OpenWrt 24.10",
    year: 2024,
  });
});
