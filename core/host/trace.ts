/** Watches a user's plugin for its author's slips, which the plugin's own result would not show. */
import { causeOf, SpiderError } from "../model/errors.ts";
import type { Node, Plugin } from "../plugin.ts";
import type { LoadedPlugin } from "./load.ts";
import { placeIn } from "./place.ts";
import { strayFields } from "./stray_fields.ts";

export interface Slip {
  /** A `crash` is a throw that is not about the router; a `field` is one that the record leaves out. */
  kind: "crash" | "field";
  address: string;
  message: string;
}

/** What faulty code throws. In `optional`, any other error is the plugin's way to refuse the page. */
const FAULTS = [TypeError, ReferenceError, RangeError];

/** The plugin, with its file and line in whatever it throws. A built-in one is returned as it is. */
export function traced({ plugin, file }: LoadedPlugin, onSlip?: (slip: Slip) => void): Plugin {
  if (file === undefined) return plugin;
  const { name, description, turn, topology } = plugin;
  const tell = (kind: Slip["kind"], { address }: Node, message: string): void =>
    onSlip?.({ kind, address, message: `plugin ${name}: ${message}` });

  const guard = async <T>(node: Node, work: () => T, isCrash = (_: unknown) => true): Promise<Awaited<T>> => {
    try {
      return await work();
    } catch (error) {
      if (error instanceof SpiderError || !isCrash(error)) throw error;
      const message = `${causeOf(error)} (at ${placeIn(file, error) ?? file})`;
      tell("crash", node, message);
      throw new Error(message, { cause: error });
    }
  };

  // One for each node, because a plugin may key its session by the node.
  const nodes = new WeakMap<Node, Node>();
  const watched = (node: Node): Node => {
    const isFault = (error: unknown): boolean => FAULTS.some((type) => error instanceof type);
    const optional: Node["optional"] = (path, read, options) =>
      node.optional(
        path,
        (page) => guard(node, () => read(page), isFault) as ReturnType<typeof read>,
        options,
      );
    const proxy = nodes.get(node) ??
      new Proxy(node, { get: (_, member) => member === "optional" ? optional : Reflect.get(node, member) });
    nodes.set(node, proxy);
    return proxy;
  };

  return {
    name,
    description,
    turn,
    claims: (node) => guard(node, () => plugin.claims(watched(node))),
    async read(node) {
      const facts = await guard(node, () => plugin.read(watched(node)));
      if (onSlip) { for (const { message } of strayFields(facts)) tell("field", node, message); }
      return facts;
    },
    topology: topology && ((node) => guard(node, () => topology.call(plugin, watched(node)))),
  };
}
