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
import gluon from "../gluon.ts";
import httpinfo from "../httpinfo.ts";
import jsoninfo from "../jsoninfo.ts";
import libremesh from "../libremesh.ts";
import luci from "../luci.ts";
import olsrdStatus from "../olsrd_status.ts";
import opennet from "../opennet.ts";
import openwrt from "../openwrt.ts";
import routerOs from "../router_os.ts";
import txtinfo from "../txtinfo.ts";
import weimarnetz from "../weimarnetz.ts";

/** Plugins of the same `turn` are asked in this order. */
export const plugins: Plugin[] = [
  // These know their firmware by a redirect, which must be seen before another plugin follows it.
  edgeos,
  aredn,
  routerOs,
  // These decide by the start page, or by where it points.
  olsrdStatus,
  httpinfo,
  gluon,
  weimarnetz,
  freifunk,
  // It runs LuCI too, so it comes before the plugins that take any.
  opennet,
  backfire,
  openwrt,
  luci,
  // These say themselves when their turn is.
  freifunkProbe,
  aredn8080,
  jsoninfo,
  txtinfo,
  edgeosLogin,
  libremesh,
];

export const readers: Readers = { ipAddr, ifconfig, iwconfig };
