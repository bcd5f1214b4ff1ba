/** Spares the router that gave the topology from being asked for the same page again when it is visited. */
import { LIMITS } from "../model/limits.ts";
import type { Reply, Request, Transports } from "./transport.ts";

/** Two views of `network`: `first` notes each whole page that it gets, and `again` answers from those where it can. */
export function reusingReplies(network: Transports): { first: Transports; again: Transports } {
  const replies = new Map<string, Reply>();
  const keyOf = (host: string, { port, tls, path, headers, body }: Request): string =>
    JSON.stringify([host, port, tls, path, headers, body]);
  return {
    first(host, ...rest) {
      const transport = network(host, ...rest);
      return async (request, deadline) => {
        const reply = await transport(request, deadline);
        const isWhole = !reply.truncated && reply.status < 400 && reply.body.length <= LIMITS.bulk;
        if (isWhole && request.method === "GET" && !request.bare) replies.set(keyOf(host, request), reply);
        return reply;
      };
    },
    again(host, ...rest) {
      const transport = network(host, ...rest);
      return async (request, deadline) =>
        replies.size > 0 && replies.get(keyOf(host, request)) || await transport(request, deadline);
    },
  };
}
