/** A history's events, for people. */
import { describeChange } from "../core/mesh/changes.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import { printable } from "../core/text/format.ts";
import { zonedTimestamp } from "../core/text/zone.ts";
import type { MeshEvent } from "../monitor/past.ts";
import { namerOf } from "./incidents.ts";

/** Returns what happened, without the time or the router: `went, behind 192.0.2.1 (tower)`. It is safe to print. */
export function describeEvent(mesh: Mesh, event: MeshEvent): string {
  const details = detailsOf(mesh, event);
  return printable(details ? `${event.event}${event.event === "went" ? "," : ""} ${details}` : event.event);
}

function detailsOf(mesh: Mesh, event: MeshEvent): string | undefined {
  switch (event.event) {
    case "went":
      return [
        event.family && `from IPv${event.family}`,
        event.behind && `behind ${namerOf(mesh)(event.behind)}`,
      ].filter(Boolean).join(", ");
    case "returned":
      return event.family && `to IPv${event.family}`;
    case "moved":
      return `from ${event.from}`;
    case "changed":
      return describeChange({ ...event, old: event.from, new: event.to });
    case "blackout":
      return "(more than half of the routers went out of sight: most likely this machine's own link was down)";
  }
}

/** Returns a line for each event: its time, its kind, the router, and the details. */
export function eventLines(mesh: Mesh, events: MeshEvent[]): string[] {
  return events.map((event) => {
    const what = ["node" in event && namerOf(mesh)(event.node), detailsOf(mesh, event)].filter(Boolean).join(
      ": ",
    );
    return printable(`${zonedTimestamp(event.time)}  ${event.event.padEnd(8)}  ${what}`);
  });
}
