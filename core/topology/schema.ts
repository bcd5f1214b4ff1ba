import * as v from "valibot";

const Share = v.optional(v.number());

const Links = v.array(v.object({
  lastHop: v.string(),
  destination: v.string(),
  lq: Share,
  nlq: Share,
  cost: v.nullish(v.number()),
  metric: v.optional(v.string()),
  fromPeers: v.optional(v.literal(true)),
}));
const tables = {
  links: Links,
  aliases: v.optional(v.record(v.string(), v.array(v.string()))),
  networks: v.optional(v.array(v.object({ network: v.string(), gateway: v.string() }))),
};

/** A topology as a dump holds it. */
export const TopologySchema = v.object({
  metric: v.optional(v.string()),
  ...tables,
  own: v.optional(v.object(tables)),
  routers: v.optional(v.array(v.string())),
  asked: v.optional(v.array(v.string())),
  showsNetworks: v.optional(v.literal(true)),
});

/** A topology as a plugin returns it. */
export const TopologyFactsSchema = v.object({
  ...TopologySchema.entries,
  links: v.optional(Links),
  names: v.optional(v.record(v.string(), v.string())),
});
