/** The classic Freifunk status page behind a start page that gives nothing away, such as Weimar's splash. */
import type { Plugin } from "../core/plugin.ts";
import { isStatusPage } from "../parsers/freifunk/status.ts";
import freifunk, { statusPath } from "./freifunk.ts";

export default {
  ...freifunk,
  name: "freifunk-probe",
  description: "Early Weimarnetz without LuCI, and Freifunk with its own start page (costs a request)",
  turn: "guess",

  async claims(node) {
    // A server that wants a password for `/` wants it for the rest too.
    if ((await node.get("/")).status === 401) return false;
    return isStatusPage((await node.get(await statusPath(node))).text);
  },
} satisfies Plugin;
