/** EdgeOS as Ubiquiti ships it, which shows nothing without a password. */
import type { Plugin } from "../core/plugin.ts";
import { title } from "../parsers/markup.ts";

export default {
  name: "edgeos-login",
  description: "EdgeOS without status pages, which is login-required",
  // It reads nothing, so olsrd's ports get their turn first.
  turn: "last",

  async claims(node) {
    const page = await node.get("/");
    return page.text.includes("EdgeOS") && title(page.document) === "EdgeOS";
  },

  read(node) {
    return node.fail("login-required", "EdgeOS asks for a login, and has no public status pages");
  },
} satisfies Plugin;
