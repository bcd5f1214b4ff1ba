/** A history's events in the page's words. */
import type { Mesh } from "../../core/mesh/mesh.ts";
import type { MeshEvent } from "../../monitor/past.ts";
import { describeEvent } from "../../views/events.ts";
import type { PageEvent } from "./types.ts";

/** Returns the event under the id that its router has now. */
export function pageEvent(mesh: Mesh, event: MeshEvent): PageEvent {
  const router = "node" in event ? mesh.byAddress.get(event.node)?.id ?? event.node : undefined;
  return { time: event.time, event: event.event, router, text: describeEvent(mesh, event) };
}
