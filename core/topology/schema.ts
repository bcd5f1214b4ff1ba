import * as v from "valibot";

const Share = v.optional(v.number());

/** A topology as a dump holds it, or a plugin returns it. */
export const TopologySchema = v.object({
  metric: v.optional(v.string()),
  links: v.array(v.object({
    lastHop: v.string(),
    destination: v.string(),
    lq: Share,
    nlq: Share,
    cost: v.nullish(v.number()),
  })),
  aliases: v.optional(v.record(v.string(), v.array(v.string()))),
  networks: v.optional(v.array(v.object({ network: v.string(), gateway: v.string() }))),
});
