/** The router's own addresses, among the interfaces that a page gave. */
import type { InterfaceFacts } from "../core/plugin.ts";

/** Whether some interface has an address at which the mesh could reach the router. */
export function hasAddress(interfaces: InterfaceFacts[]): boolean {
  return interfaces.some(({ addresses }) =>
    addresses?.some(({ ip }) => !/^(?:127\.|0\.0\.0\.0$|::1?$|fe80:)/i.test(ip))
  );
}
