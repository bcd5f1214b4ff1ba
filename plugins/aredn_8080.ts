/** AREDN up to 3.16, which listens on port 8080 only. */
import type { Plugin } from "../core/plugin.ts";
import { arednAt } from "./aredn.ts";

const aredn = arednAt({ port: 8080 });

export default {
  ...aredn,
  name: "aredn-8080",
  description: "AREDN on port 8080, where port 80 is closed (costs a request)",
  turn: "guess",

  async claims(node) {
    return node.port === 80 && await node.webPortIsClosed() && await aredn.claims(node);
  },
} satisfies Plugin;
