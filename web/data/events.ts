/** A history's events in the page's words, and the times of absence that they add up to. */
import type { Mesh } from "../../core/mesh/mesh.ts";
import type { MeshEvent } from "../../core/mesh/past.ts";
import { groupBy } from "../../core/model/values.ts";
import { plural, shorten } from "../../core/text/format.ts";
import type { Chronicle, PageEvent } from "./types.ts";

function valueText(value: unknown): string {
  return shorten(typeof value === "string" ? value : JSON.stringify(value) ?? "nothing", 80);
}

function textOf(mesh: Mesh, event: MeshEvent): string {
  switch (event.event) {
    case "blackout":
      return "Blackout: the crawl saw less than half of the mesh";
    case "went":
      return event.behind
        ? `went, behind ${mesh.byAddress.get(event.behind)?.hostname ?? event.behind}`
        : "went";
    case "moved":
      return `moved from ${event.from} to ${event.node}`;
    case "changed": {
      const field = [event.field, event.interface].filter(Boolean).join(" of ");
      return `changed its ${field} from ${valueText(event.from)} to ${valueText(event.to)}`;
    }
    default:
      return event.event;
  }
}

/** Returns the event under the id that its router has now. */
export function pageEvent(mesh: Mesh, event: MeshEvent): PageEvent {
  const router = "node" in event ? mesh.byAddress.get(event.node)?.id ?? event.node : undefined;
  return { time: event.time, event: event.event, router, text: textOf(mesh, event) };
}

/** Returns the events, with routers that went behind another told as a part of that one's event. */
export function byCause(mesh: Mesh, events: MeshEvent[]): PageEvent[] {
  const followers = groupBy(
    events,
    (one) => one.event === "went" && one.behind && `${one.time} ${one.behind}`,
  );
  return events.flatMap((one) => {
    if (one.event !== "went") return pageEvent(mesh, one);
    const count = followers.get(`${one.time} ${one.node}`)?.length;
    const text = count ? `went, and ${plural(count, "router")} behind it` : "went";
    return one.behind ? [] : { ...pageEvent(mesh, one), text };
  });
}

/** Returns when a router was gone, given all its events from `from` until now, the oldest first. */
export function absencesOf(
  { id: router, state }: { id: string; state: string },
  { events, from, to }: { events: PageEvent[]; from: number; to: number },
): Chronicle["absences"] {
  const turns = events.filter(({ event }) => event === "went" || event === "returned");
  const absences: Chronicle["absences"] = [];
  let since = (turns[0] ? turns[0].event === "returned" : state === "gone") ? from : undefined;
  for (const { event, time } of turns) {
    if (event === "returned" && since !== undefined) {
      absences.push({ router, from: since, to: Date.parse(time) });
    }
    since = event === "went" ? since ?? Date.parse(time) : undefined;
  }
  if (since !== undefined) absences.push({ router, from: since, to });
  return absences.filter((absence) => absence.from <= to);
}
