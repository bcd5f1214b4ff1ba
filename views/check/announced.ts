/** Which of a router's addresses the rest of the mesh has a route to. */
import { isDefaultRoute, type MeshRouter } from "../../core/mesh/mesh.ts";
import { holders } from "../../core/model/prefix.ts";

/**
 * Returns a function from an address to how the router announces it: `its main address`, `an alias` or
 * `in 10.0.1.0/24`; undefined when it does not. A look-up takes the same time for any number of networks.
 */
export function announcements(router: MeshRouter): (ip: string) => string | undefined {
  const aliases = new Set(router.aliases);
  const around = holders(router.networks.filter((network) => !isDefaultRoute(network)), String);
  return (ip) => {
    if (ip === router.id) return "its main address";
    if (aliases.has(ip)) return "an alias";
    const [network] = around(ip);
    return network && `in ${network}`;
  };
}
