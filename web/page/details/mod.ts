/** The panel that shows what is chosen, and the way of the keyboard's focus into it and back. */
import type { PageCause } from "../../data/types.ts";
import { nodeChips } from "../elements/anchors.ts";
import { byId, type Child, element, refill } from "../elements/dom.ts";
import { briefly, severityBadge } from "../findings.ts";
import { formatCount } from "../format.ts";
import { nodesAt } from "../mesh.ts";
import { NARROW } from "../narrow.ts";
import { state, watch } from "../state.ts";
import type { Subject } from "../subject.ts";
import { choose } from "../url.ts";
import { incidentDetails } from "./incident.ts";
import { linkDetails } from "./link.ts";
import { dependants, findingBoxes, section } from "./parts.ts";
import { routerDetails } from "./router.ts";

function causeDetails(cause: PageCause): Child[] {
  const { mesh } = state;
  const nodes = nodesAt(mesh, cause.nodes);
  return [
    element("p", {}, [severityBadge(cause), " ", briefly(cause.message, cause)]),
    cause.findings.length > 1 && cause.detail &&
    element("p", { className: "muted" }, [briefly(cause.detail, cause)]),
    section("Advice", [element("p", {}, [mesh.data.advice[cause.rule]])]),
    nodes.length > 0 && section(`Routers (${formatCount(nodes.length)})`, [nodeChips(nodes, "found")]),
    dependants(),
    findingBoxes(cause.findings.map((place) => mesh.data.findings[place]!)),
  ];
}

function contentOf(subject: Subject): [title: string, details: Child[]] {
  switch (subject.kind) {
    case "node":
      return [subject.node.name, routerDetails(subject.node)];
    case "link":
      return [subject.link.ends.map(({ name }) => name).join(" – "), linkDetails(subject.link)];
    case "incident":
      return ["Incident", incidentDetails(subject.incident)];
    case "cause":
      return [subject.cause.rule, causeDetails(subject.cause)];
  }
}

/** In one column the panel lies right below the graph, and scrolls with the page. */
function placePanel(): void {
  (NARROW.matches ? byId("map").parentElement! : byId("content")).after(byId("panel"));
}

/** Scrolls to the graph where the choice could not be seen otherwise: an incident is shown there, and so is a narrow panel. */
function bringIntoView({ kind }: Subject): void {
  const { top, bottom } = byId("map").getBoundingClientRect();
  const isInView = top >= 0 && bottom <= innerHeight * (NARROW.matches ? 0.7 : 1);
  if (isInView) return;
  if (NARROW.matches) scrollBy(0, top);
  else if (kind === "incident") byId("graph").scrollIntoView({ block: "nearest" });
}

/** Keeps the panel on what is chosen. */
export function startDetails(): void {
  const panel = byId("panel");
  /** Where the focus goes back to when the panel closes. */
  let origin = byId("map");
  panel.addEventListener("focusin", ({ relatedTarget }) => {
    if (relatedTarget instanceof HTMLElement && !panel.contains(relatedTarget)) origin = relatedTarget;
  });
  NARROW.addEventListener("change", placePanel);
  placePanel();
  /** Where a narrow page was before it scrolled to the panel. */
  let scrolled = 0;
  const close = () => {
    const hadFocus = panel.contains(document.activeElement);
    choose("");
    if (NARROW.matches) scrollTo(0, scrolled);
    if (hadFocus) (origin.isConnected ? origin : byId("map")).focus({ preventScroll: true });
  };
  byId("close").onclick = close;
  addEventListener("keydown", ({ key, target }) => {
    // In a search field, Escape first empties the field.
    const typing = target instanceof HTMLInputElement && target.type === "search" && target.value !== "";
    if (key === "Escape" && state.chosen && !typing) close();
  });

  let shown = "";
  watch(["chosen"], () => {
    const { chosen, address } = state;
    const [isNew, followedLink] = [address !== shown, document.activeElement instanceof HTMLAnchorElement];
    // An incident that is still being fetched is new when it comes.
    shown = chosen ? address : "";
    if (panel.hidden) scrolled = scrollY;
    panel.hidden = !chosen;
    panel.classList.toggle("chosen", chosen !== undefined);
    if (chosen && isNew && followedLink) panel.focus({ preventScroll: true });
    const [title, details] = chosen ? contentOf(chosen) : ["Details", []];
    byId("panel-title").textContent = title;
    refill(byId("details"), details);
    if (!chosen || !isNew) return;
    panel.scrollTop = 0;
    bringIntoView(chosen);
  });
}
