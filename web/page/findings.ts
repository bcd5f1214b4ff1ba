/** What `check` finds besides the open incidents, and what has changed lately. */
import { groupBy } from "../../core/model/values.ts";
import type { PageCause } from "../data/types.ts";
import { anchor } from "./elements/anchors.ts";
import { byId, element, muted, refill } from "./elements/dom.ts";
import { eventList } from "./elements/events.ts";
import { gradualList } from "./elements/lists.ts";
import { counted, formatCount, withOwnTimes } from "./format.ts";
import { causeOf } from "./incidents.ts";
import { nodesAt } from "./mesh.ts";
import { NARROW } from "./narrow.ts";
import { state, watch } from "./state.ts";
import { addressOf, soleSubject } from "./subject.ts";

/** Whether the reader has opened or closed each group. */
const opened = new Map<string, boolean>();

/** A finding's severity, as a word in a coloured frame. */
export function severityBadge({ severity }: Pick<PageCause, "severity">): HTMLElement {
  return element("span", { className: `severity ${severity}` }, [severity]);
}

/** A text of `check`, with `192.0.2.1 (roof)` cut to `roof` unless another router there has that name, and the reader's times. */
export function briefly(text: string, about: { nodes: number[] }): string {
  const named = nodesAt(state.mesh, about.nodes).filter(({ id, name }) => text.includes(`${id} (${name})`));
  return [...groupBy(named, ({ name }) => name).values()].filter(({ length }) => length === 1).flat()
    .reduce((brief, { id, name }) => brief.replaceAll(`${id} (${name})`, () => name), withOwnTimes(text));
}

/** The causes of one rule and severity. */
function groupBox([key, causes]: [string, PageCause[]], place: number): HTMLElement {
  const { mesh } = state;
  const first = causes[0]!;
  const render = (cause: PageCause) =>
    anchor(addressOf(mesh, soleSubject(mesh, cause) ?? { kind: "cause", cause }), [
      briefly(cause.message, cause),
    ]);
  const summary = element("summary", {}, [
    severityBadge(first),
    element("b", {}, [` ${first.rule} `]),
    muted(`(${formatCount(causes.length)})`),
  ]);
  // In one column, open groups would push the graph far down.
  const isOpen = NARROW.matches ? first.severity === "error" : place === 0 || first.severity !== "info";
  const box = element("details", { open: opened.get(key) ?? isOpen }, [
    summary,
    gradualList(causes, { key, first: 2, className: "causes", render }),
  ]);
  summary.onclick = () => void opened.set(key, !box.open);
  return box;
}

function footnotes(): string[] {
  const { notRun, accepted, unread } = state.mesh.data;
  return [
    ...unread.length > 0
      ? [`Up, but not read: ${unread.map(({ kind, count }) => `${formatCount(count)} ${kind}`).join(", ")}.`]
      : [],
    ...accepted > 0 ? [`Left out as accepted: ${counted(accepted, "finding")}.`] : [],
    ...Array.from(
      groupBy(notRun, ({ reason }) => reason),
      ([reason, entries]) => `Not checked, as ${reason}: ${entries.map(({ rule }) => rule).join(", ")}.`,
    ),
  ];
}

function showFindings(): void {
  const { causes, down } = state.mesh.data;
  const told = new Set(down.map(causeOf));
  const groups = groupBy(
    causes.filter((cause) => !told.has(cause)),
    ({ severity, rule }) => `${severity} ${rule}`,
  );
  refill(byId("findings"), [
    groups.size === 0 && element("p", {}, [`The checks found nothing${down.length > 0 ? " else" : ""}.`]),
    ...Array.from(groups, groupBox),
    ...footnotes().map((text) => element("p", { className: "muted" }, [text])),
  ]);
}

function showEvents(): void {
  const events = state.mesh.data.past?.recent ?? [];
  byId("events").parentElement!.hidden = events.length === 0;
  refill(byId("events"), [eventList(events, { key: "recent", named: true })]);
}

/** Keeps both lists true to the mesh. */
export function startFindings(): void {
  watch(["mesh"], showFindings);
  watch(["mesh"], showEvents);
}
