/** LibreMesh, whose app shows nothing without a login to its guest account. */
import type { Plugin } from "../core/plugin.ts";
import { refreshPath } from "../parsers/forward.ts";

export default {
  name: "libremesh",
  description: "LibreMesh, which is login-required",
  // It reads nothing, so olsrd's ports get their turn first.
  turn: "last",

  async claims(node) {
    const page = await node.get("/");
    return /LiMe-?App|LibreMesh/i.test(page.text) && /^\/app\/?$/.test(refreshPath(page) ?? "");
  },

  read(node) {
    return node.fail("login-required", "LibreMesh shows nothing without a login");
  },
} satisfies Plugin;
