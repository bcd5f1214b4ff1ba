/** A history's events in the page's words, and the times of absence that they add up to. */
import type { Mesh } from "../../core/mesh/mesh.ts";
import { groupBy } from "../../core/model/values.ts";
import { plural } from "../../core/text/format.ts";
import type { MeshEvent } from "../../monitor/past.ts";
import { describeEvent } from "../../views/events.ts";
import type { Chronicle, PageEvent } from "./types.ts";

/** Returns the event under the id that its router has now. */
export function pageEvent(mesh: Mesh, event: MeshEvent): PageEvent {
  const router = "node" in event ? mesh.byAddress.get(event.node)?.id ?? event.node : undefined;
  return { time: event.time, event: event.event, router, text: describeEvent(mesh, event) };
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
