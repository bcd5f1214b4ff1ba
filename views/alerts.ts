/** Alerts as the message for a chat's webhook. */
import type { Mesh } from "../core/mesh/mesh.ts";
import { isIp } from "../core/model/address.ts";
import { WEEK } from "../core/model/types.ts";
import { plural, printable, shorten } from "../core/text/format.ts";
import { zonedTimestamp } from "../core/text/zone.ts";
import type { Alert } from "../monitor/alerts.ts";
import { soleHead } from "../monitor/incidents/groups.ts";
import { type Incident, isLoss } from "../monitor/incidents/incident.ts";
import type { MeshEvent, MeshWithPast } from "../monitor/past.ts";
import { describeIncident, incidentObject, listed, type Namer, sitesDown } from "./incidents.ts";

/** What `watch --notify` POSTs. */
export interface Message {
  text: string;
  events: MeshEvent[];
  incidents: (Incident & { message: string })[];
}

/** Discord refuses a longer one. */
const LONGEST_TEXT = 2000;
const LONGEST_NAME = 64;
const LONGEST_CAUSE = 300;

/**
 * Anyone on a mesh can choose a host name, and chats turn `@all`, `<!here>`, `[a](b)` and even `a.example` into
 * mentions and links. So only letters, digits and hyphens stay, and a dot becomes one that merely looks like it.
 */
function harmless(name: string): string {
  return shorten(name, LONGEST_NAME).replace(/[^\p{L}\p{N} .-]/gu, "_").replaceAll(".", "\u2024");
}

/** A cause can quote what a router has sent. Addresses stay as they are. */
function harmlessCause(cause: string): string {
  return shorten(cause, LONGEST_CAUSE).replace(/[^\p{L}\p{N} .,:;()/-]/gu, "_").replace(
    /\.(?=\p{L})/gu,
    "\u2024",
  ).replace(/\w*:\/\//g, "");
}

/** How untrusted text is written. A mail and the log make nothing of it, and need it only on one line. */
const STYLES = {
  chat: { name: harmless, cause: harmlessCause },
  plain: {
    name: (name: string): string => printable(shorten(name, LONGEST_NAME)),
    cause: (cause: string): string => printable(shorten(cause, LONGEST_CAUSE)),
  },
};

export type Style = keyof typeof STYLES;

function labeller({ byAddress }: Mesh, style: Style): Namer {
  return (address) => {
    const name = byAddress.get(address)?.hostname ?? address;
    return name === address && isIp(address) ? address : STYLES[style].name(name);
  };
}

/** The routers of an ended loss that are in another now. */
function stillGone(mesh: MeshWithPast, { routers }: Incident): string[] {
  const lost = new Set(mesh.past?.open.filter(isLoss).flatMap((open) => open.routers));
  return routers.filter((address) => lost.has(address));
}

function describeEnd(mesh: MeshWithPast, incident: Incident, name: Namer): string {
  const { kind, routers, heads, links, since, until = "" } = incident;
  if (kind === "blind") return "watch sees the mesh again";
  if (kind === "blackout") return "The blackout is over";
  if (kind === "no-gateway") return "a router announces a default route again";
  if (kind === "link-lost") {
    const isOld = Date.parse(until) - Date.parse(since) >= WEEK;
    return `the link ${links[0]?.map(name).join(" - ")} ${
      isOld ? "has been lost for a week, and is no longer reported" : "is back"
    }`;
  }
  const missing = new Set(stillGone(mesh, incident));
  const [first = routers[0] ?? "", ...others] = routers.filter((address) => !missing.has(address));
  if (heads.length > 1 && others.length > 0) return `${others.length + 1} routers are back`;
  return `${name(first)} is back${
    others.length > 0 ? `, and ${plural(others.length, "router")} with it` : ""
  }`;
}

function lineOf({ kind, told, ...alert }: Alert, mesh: MeshWithPast, style: Style): string {
  // Of those that came back earlier, the end need not speak again.
  const incident = kind === "ended" && told ? { ...told, until: alert.incident.until } : alert.incident;
  const name = labeller(mesh, style);
  const [head, cause] = [soleHead(incident), incident.cause && STYLES[style].cause(incident.cause)];
  const missing = incident.until && isLoss(incident) ? stillGone(mesh, incident) : [];
  const back = kind === "changed" && told
    ? told.routers.filter((address) =>
      mesh.byAddress.get(address)?.state !== "gone" && !incident.routers.includes(address)
    )
    : [];
  const details = [
    incident.kind === "outage" && head !== undefined && name(head) !== head && isIp(head) && head,
    !incident.until && `since ${zonedTimestamp(incident.since)}`,
    back[0] && `${back.length} back, such as ${name(back[0])}`,
    missing[0] && `${missing.length} still gone, such as ${name(missing[0])}`,
  ].filter(Boolean).join("; ");
  const what = incident.until
    ? describeEnd(mesh, incident, name)
    : describeIncident({ ...incident, cause }, name, sitesDown(mesh, incident).map(STYLES[style].name));
  const more = {
    began: incident.kind === "blackout" ? ". Most likely the link of the watching machine is down" : "",
    changed: "",
    ended: "",
    flaps: ". It flaps: the next message comes when it has stayed up, or away, for an hour",
    settled: `. It has stayed ${incident.until ? "up" : "away"} for an hour`,
  }[kind];
  return `${what}${details && ` (${details})`}${more}`;
}

/** Returns a line for each alert. In a chat, whoever has named a router can mention or link nobody by it. */
export function alertLines(alerts: Alert[], mesh: MeshWithPast, style: Style): string[] {
  return alerts.map((alert) => lineOf(alert, mesh, style));
}

function textOf(lines: string[]): string {
  const textWith = (count: number): string =>
    [...lines.slice(0, count), ...count < lines.length ? [`and ${lines.length - count} more`] : []].join(
      "\n",
    );
  let count = 1;
  while (count < lines.length && textWith(count + 1).length <= LONGEST_TEXT) count++;
  return textWith(count);
}

function eventsOf({ past }: MeshWithPast, { kind, incident, told }: Alert): MeshEvent[] {
  if (!past || !isLoss(incident)) return [];
  const events = past.events({ since: Date.parse(incident.since) });
  if (incident.kind === "blackout") {
    return kind === "began" ? events.filter(({ event }) => event === "blackout").slice(0, 1) : [];
  }
  const gone = new Set(incident.until ? [] : incident.routers);
  const back = new Set(
    incident.until ? incident.routers : told?.routers.filter((address) => !gone.has(address)),
  );
  return events.filter((each) =>
    each.event === "went"
      ? gone.has(each.node)
      : (each.event === "returned" || each.event === "moved") && back.has(each.node)
  );
}

/** Returns one message for a round's alerts, with a line for each. */
export function alertMessage(alerts: Alert[], mesh: MeshWithPast, style: Style = "chat"): Message {
  return {
    text: textOf(alertLines(alerts, mesh, style)),
    events: alerts.flatMap((alert) => eventsOf(mesh, alert)),
    incidents: alerts.flatMap(({ replaced, incident }) => [...replaced, incident]).map((incident) =>
      incidentObject(mesh, incident)
    ),
  };
}

interface Owner {
  isOwn(address: string): boolean;
  style?: Style;
}

function ownerLineOf(alert: Alert, mesh: MeshWithPast, { isOwn, style = "chat" }: Owner): string {
  const { kind, incident, told = incident } = alert;
  // What was told may have gone on as one of its parts, or in several.
  const routers = incident.until ? [...new Set([...told.routers, ...incident.routers])] : incident.routers;
  const missing = incident.until ? stillGone(mesh, { ...incident, routers }) : [];
  const back = routers.filter((address) => isOwn(address) && !missing.includes(address));
  // A message that had to wait can tell of the end of one outage while the next has begun.
  const own = back.length > 0 ? back : routers.filter(isOwn);
  const [yours, are] = own.length === 1 ? ["Your router", "is"] : ["Your routers", "are"];
  const subject = `${yours} ${listed(own.map(labeller(mesh, style)))} ${are}`;
  if (incident.until) return `${subject} back${kind === "settled" ? ", and stayed up for an hour" : ""}`;
  const [head, line] = [soleHead(incident), lineOf(alert, mesh, style)];
  if (head === undefined) return `${subject} cut off, as ${line}`;
  return isOwn(head) ? `Your router ${line}` : `${subject} cut off because ${line}`;
}

/** As `alertMessage`, for the owner of the routers for which `isOwn` holds. */
export function ownerMessage(alerts: Alert[], mesh: MeshWithPast, owner: Owner): Message {
  const { events, incidents } = alertMessage(alerts, mesh);
  return {
    text: textOf(alerts.map((alert) => ownerLineOf(alert, mesh, owner))),
    events: events.filter((event) => "node" in event && owner.isOwn(event.node)),
    incidents,
  };
}
