import type { VisitOptions } from "../../core/crawl/visit.ts";
import { socketNetwork } from "../../core/net/sockets.ts";
import { plugins, readers } from "../../plugins/builtin/mod.ts";

/** What a visit on real sockets needs, with the built-in plugins unless `changes` says otherwise. */
export function visitOptions(changes: Partial<VisitOptions> = {}): VisitOptions {
  const network = socketNetwork({ connectTimeout: 30, retries: 1 });
  return { plugins, readers, network, timeout: 60, thorough: false, olsrPorts: false, ...changes };
}
