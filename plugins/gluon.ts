/** Gluon, as FunkFeuer Graz runs it with olsrd. Its readings are under `/cgi-bin/dyn/`, whose pages never end. */
import type { Plugin } from "../core/plugin.ts";
import { refreshPath } from "../parsers/forward.ts";
import { gluonFacts, isGluonStatus } from "../parsers/gluon.ts";
import { checkEnd, requireAddress } from "./shared/guards.ts";

const STATUS = "/cgi-bin/status";

export default {
  name: "gluon",
  description: "Gluon's status page",

  async claims(node) {
    return refreshPath(await node.get("/")) === STATUS && isGluonStatus(await node.get(STATUS));
  },

  async read(node) {
    const facts = gluonFacts(checkEnd(node, await node.require(STATUS)));
    await requireAddress(node, { interfaces: facts.interfaces ?? [], paths: [STATUS] });
    return facts;
  },
} satisfies Plugin;
