/** The built-in plugins, and the readers that every plugin is handed. */
import type { Plugin, Readers } from "../../core/plugin.ts";
import { ifconfig } from "../../parsers/ifconfig.ts";
import { ipAddr } from "../../parsers/ip_addr.ts";
import { iwconfig } from "../../parsers/iwconfig.ts";
import aredn from "../aredn.ts";
import aredn8080 from "../aredn_8080.ts";
import backfire from "../backfire.ts";
import edgeos from "../edgeos.ts";
import edgeosLogin from "../edgeos_login.ts";
import freifunk from "../freifunk.ts";
import freifunkProbe from "../freifunk_probe.ts";
import httpinfo from "../httpinfo.ts";
import jsoninfo from "../jsoninfo.ts";
import luci from "../luci.ts";
import olsrdStatus from "../olsrd_status.ts";
import openwrt from "../openwrt.ts";
import routerOs from "../router_os.ts";
import txtinfo from "../txtinfo.ts";

/** Plugins of the same `turn` are asked in this order. */
export const plugins: Plugin[] = [
  // These know their firmware by a redirect, which must be seen before another plugin follows it.
  edgeos,
  aredn,
  routerOs,
  // These decide by the start page, or by where it points.
  olsrdStatus,
  httpinfo,
  freifunk,
  backfire,
  openwrt,
  luci,
  // These say themselves when their turn is.
  freifunkProbe,
  aredn8080,
  jsoninfo,
  txtinfo,
  edgeosLogin,
];

export const readers: Readers = { ipAddr, ifconfig, iwconfig };
