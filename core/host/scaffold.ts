/** The files that `plugin new` writes. */
import types from "../plugin.ts" with { type: "text" };

const TYPES_FILE = "olsr-spider.d.ts";

/** A working plugin called `name`, and the types that it refers to. */
export function scaffold(name: string): { plugin: string; types: { file: string; text: string } } {
  const plugin = `import type { Plugin } from "./${TYPES_FILE}";

export default {
  name: "${name}",
  description: "Routers whose start page has ${name} in its title",

  // Asked about every router. The start page is fetched once for all plugins, so decide by that if you can.
  async claims(node) {
    const { document } = await node.get("/");
    const title = document.querySelector("title")?.textContent ?? "";
    return title.toLowerCase().includes("${name.toLowerCase()}");
  },

  // Return values as the firmware spells them, and leave out what it does not show.
  async read(node) {
    const { document } = await node.require("/");
    const textOf = (selector: string) => document.querySelector(selector)?.textContent;
    return {
      firmware: { type: "${name}", version: textOf("#version") },
      hostname: textOf("#hostname"),
      // Or list them yourself: [{ name: "eth0", addresses: [{ ip: "192.0.2.1", prefix: 24 }] }]
      interfaces: node.readers.ipAddr(textOf("pre") ?? ""),
    };
  },
} satisfies Plugin;
`;
  return { plugin, types: { file: TYPES_FILE, text: types } };
}
