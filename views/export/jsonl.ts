/** JSON Lines: a router a line, for jq. */
import type { Mesh } from "../../core/mesh/mesh.ts";
import { toJson } from "../../core/text/format.ts";
import { routerObject } from "../router.ts";

/** Returns a line for each router. */
export function toJsonl(mesh: Mesh): string {
  return Array.from(mesh.routers.values(), (router) => `${toJson(routerObject(mesh, router))}\n`).join("");
}
