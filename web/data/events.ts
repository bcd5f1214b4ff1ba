/** A history's events and incidents in the page's words. */
import type { Mesh } from "../../core/mesh/mesh.ts";
import { printable } from "../../core/text/format.ts";
import { soleHead } from "../../monitor/incidents/groups.ts";
import type { Incident } from "../../monitor/incidents/incident.ts";
import type { MeshEvent, Past } from "../../monitor/past.ts";
import { describeEvent } from "../../views/events.ts";
import { describeIncident } from "../../views/incidents.ts";
import type { PageEvent } from "./types.ts";

/** Returns the event under the id that its router has now. */
export function pageEvent(mesh: Mesh, event: MeshEvent): PageEvent {
  const router = "node" in event ? mesh.byAddress.get(event.node)?.id ?? event.node : undefined;
  return { time: event.time, event: event.event, router, text: describeEvent(mesh, event) };
}

function startOf({ byAddress }: Mesh, incident: Incident): PageEvent {
  const head = incident.kind === "outage" ? soleHead(incident) : undefined;
  // The page puts a link to the head before the text.
  const text = describeIncident(
    incident,
    (address) => address === head ? "" : byAddress.get(address)?.hostname ?? address,
  );
  const event = incident.kind === "blackout" ? "blackout" : "went";
  return {
    time: incident.since,
    event,
    router: head && (byAddress.get(head)?.id ?? head),
    text: printable(text.trim()),
  };
}

/** Returns what has happened since a time, oldest first. An incident stands for the routers that went with it. */
export function happenings(mesh: Mesh & { past: Past }, since: number): PageEvent[] {
  const incidents = mesh.past.incidents({ since }).filter((incident) => Date.parse(incident.since) >= since);
  const events = mesh.past.events({ since }).filter(({ event }) => event !== "went" && event !== "blackout");
  return [
    ...incidents.map((incident) => startOf(mesh, incident)),
    ...events.map((event) => pageEvent(mesh, event)),
  ]
    .sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
}
