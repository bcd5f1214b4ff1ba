/** Alerts as the message for a chat's webhook. */
import type { Mesh } from "../core/mesh/mesh.ts";
import { isIp } from "../core/model/address.ts";
import { plural, shorten } from "../core/text/format.ts";
import type { Alert, MeshEvent } from "../monitor/past.ts";

/** What `watch --notify` POSTs. */
export interface Message {
  text: string;
  events: MeshEvent[];
}

const MOST_LINES = 20;
const LONGEST_NAME = 64;

/**
 * Anyone on a mesh can choose a host name, and chats turn `@all`, `<!here>`, `[a](b)` and even `a.example` into
 * mentions and links. So only letters, digits and hyphens stay, and a dot becomes one that merely looks like it.
 */
function harmless(name: string): string {
  return shorten(name, LONGEST_NAME).replace(/[^\p{L}\p{N} .-]/gu, "_").replaceAll(".", "\u2024");
}

function label(mesh: Mesh, id: string): string {
  const hostname = mesh.routers.get(id)?.hostname;
  return hostname === undefined ? address(id) : harmless(hostname);
}

function address(id: string): string {
  return isIp(id) ? id : harmless(id);
}

function lineOf(alert: Alert, mesh: Mesh): string {
  if (!("routers" in alert)) {
    return alert.kind === "blackout"
      ? "Blackout: less than half of the mesh is in the topology. Most likely the link of the watching machine is down"
      : "The blackout is over";
  }
  const [first = "", ...others] = alert.routers;
  const company = others.length > 0
    ? `, and ${plural(others.length, "router")} ${alert.kind === "gone" ? "behind" : "with"} it`
    : "";
  const details = [
    ...label(mesh, first) === address(first) ? [] : [address(first)],
    ...alert.kind === "gone" ? [`since ${alert.events[0]?.time}`] : [],
    ...alert.kind === "back" && alert.missing[0]
      ? [`${alert.missing.length} still gone, such as ${label(mesh, alert.missing[0])}`]
      : [],
  ];
  return `${label(mesh, first)} is ${alert.kind}${company}${
    details.length > 0 ? ` (${details.join("; ")})` : ""
  }`;
}

/** Returns one message for a round's alerts, with a line for each cause. */
export function alertMessage(alerts: Alert[], mesh: Mesh): Message {
  const lines = alerts.slice(0, MOST_LINES).map((alert) => lineOf(alert, mesh));
  if (alerts.length > lines.length) lines.push(`and ${alerts.length - lines.length} more`);
  return { text: lines.join("\n"), events: alerts.flatMap(({ events }) => events) };
}
