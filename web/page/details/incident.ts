/** All that is known of one incident, and the fetching of the mesh as it was then. */
import type { Moment, PageIncident } from "../../data/types.ts";
import { nodeAnchor, nodeChips } from "../elements/anchors.ts";
import { type Child, element } from "../elements/dom.ts";
import { gradualList } from "../elements/lists.ts";
import { formatCount, formatTime } from "../format.ts";
import { causeOf, incidentTimes } from "../incidents.ts";
import { fetchJson } from "../live.ts";
import { state, update, watch } from "../state.ts";
import { nodesOf } from "../subject.ts";
import { factList, findingBoxes, section } from "./parts.ts";

function linkLine(ends: [string, string]): HTMLElement {
  const [one, other] = ends.map((id) => {
    const node = state.mesh.byId.get(id);
    return node ? nodeAnchor(node) : id;
  });
  return element("span", { className: "ends" }, [one, " – ", other]);
}

/** The parts of an incident's details. */
export function incidentDetails(incident: PageIncident): Child[] {
  const { mesh, moment } = state;
  const { id, since, until, links } = incident;
  const [nodes, cause] = [nodesOf(mesh, { kind: "incident", incident }), causeOf(incident)];
  const others = cause?.findings.map((place) => mesh.data.findings[place]!).filter(({ rule }) =>
    rule !== cause.rule
  );
  return [
    element("p", {}, [element("b", {}, [incident.message])]),
    element("p", { className: "muted" }, [incidentTimes(incident)]),
    since && factList({ Began: formatTime(since), Ended: until ? formatTime(until) : "not yet" }),
    since && !mesh.data.round && moment?.incident.id !== id && section("The mesh then", [
      `This file had no room for it, so the graph marks the loss in the latest mesh. report --at ${since} shows that time.`,
    ]),
    cause && section("Advice", [element("p", {}, [mesh.data.advice[cause.rule]])]),
    nodes.length > 0 && section(`Routers (${formatCount(nodes.length)})`, [nodeChips(nodes, "lost")]),
    links.length > 0 &&
    section(`Lost links (${formatCount(links.length)})`, [
      gradualList(links, { key: "lost links", first: 6, render: linkLine }),
    ]),
    findingBoxes(others ?? []),
  ];
}

/** Gets the moment of the incident in the URL. One that was open is fetched anew, as it may have ended. */
export function startMoments(): void {
  const wanted = () => new URLSearchParams(state.address).get("incident");
  watch(["mesh", "address"], async () => {
    const [id, { past }, known] = [wanted(), state.mesh.data, state.moment?.incident];
    if (!id || !past) return;
    if (known?.id === id && (known.until || state.mesh.data.down.some((open) => open.id === id))) return;
    const moment = past.moments
      ? past.moments.find(({ incident }) => incident.id === id)
      : await fetchJson<Moment>(`moment.json?${new URLSearchParams({ incident: id })}`).catch(() =>
        undefined
      );
    if (moment && id === wanted()) update({ moment });
  });
}
