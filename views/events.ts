/** A history's events, for people. */
import { describeChange } from "../core/mesh/changes.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import { printable } from "../core/text/format.ts";
import type { MeshEvent } from "../monitor/past.ts";

/** Returns what happened, without the time or the router: `went, behind 192.0.2.1 (tower)`. It is safe to print. */
export function describeEvent(mesh: Mesh, event: MeshEvent): string {
  const details = detailsOf(mesh, event);
  return printable(details ? `${event.event}${event.event === "went" ? "," : ""} ${details}` : event.event);
}

/** Returns an address with the name of the router that goes, or went, by it. */
function named(mesh: Mesh, address: string): string {
  const hostname = mesh.byAddress.get(address)?.hostname;
  return hostname === undefined ? address : `${address} (${hostname})`;
}

function detailsOf(mesh: Mesh, event: MeshEvent): string | undefined {
  switch (event.event) {
    case "went":
      return event.behind && `behind ${named(mesh, event.behind)}`;
    case "moved":
      return `from ${event.from}`;
    case "changed":
      return describeChange({ ...event, old: event.from, new: event.to });
    case "blackout":
      return "(less than half of the routers were in the topology: most likely this machine's own link was down)";
  }
}

/** Returns a line for each event: its time, its kind, the router, and the details. */
export function eventLines(mesh: Mesh, events: MeshEvent[]): string[] {
  return events.map((event) => {
    const what = ["node" in event && named(mesh, event.node), detailsOf(mesh, event)].filter(Boolean).join(
      ": ",
    );
    return printable(`${event.time}  ${event.event.padEnd(8)}  ${what}`);
  });
}
