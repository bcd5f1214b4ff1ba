/** The panel that shows the chosen node, and the way of the keyboard's focus into it and back. */
import { choose, nodeLink } from "./choice.ts";
import { detailsOf } from "./details.ts";
import type { Child } from "./dom.ts";
import { byId, element, fill } from "./dom.ts";
import { counted } from "./format.ts";
import type { MeshNode } from "./mesh.ts";
import { busiest, nodes } from "./mesh.ts";
import { state, watch } from "./state.ts";

const SUGGESTIONS = 8;

function suggestions(
  title: string,
  { among, note }: { among: MeshNode[]; note: (node: MeshNode) => string },
) {
  const rows = among.slice(0, SUGGESTIONS).map((node) =>
    element("tr", {}, [
      element("th", { scope: "row" }, [nodeLink(node)]),
      element("td", { className: "number muted" }, [note(node)]),
    ])
  );
  return rows.length > 0 && element("section", {}, [element("h3", {}, [title]), element("table", {}, rows)]);
}

/** Places to start from, while no node is chosen. */
function welcome(): Child[] {
  return [
    element("p", { className: "muted" }, [
      nodes.length > 0
        ? "Choose a node in the graph, a finding or the table to see its interfaces, radios and neighbours."
        : "There is no node to show.",
    ]),
    suggestions("Best connected", {
      among: busiest.filter(({ neighbours }) => neighbours.length > 0),
      note: ({ neighbours }) => counted(neighbours.length, "link"),
    }),
    suggestions("Most findings", {
      among: nodes.filter(({ findings }) => findings.length > 0).sort((a, b) =>
        b.findings.length - a.findings.length
      ),
      note: ({ findings }) => counted(findings.length, "finding"),
    }),
  ];
}

/** On a narrow screen the panel covers the page's lower part. A graph that was in view moves up to stay so. */
function keepGraphInView() {
  const { top, bottom } = byId("canvas").getBoundingClientRect();
  const cover = byId("panel").getBoundingClientRect();
  if (cover.left > 0 || top > innerHeight || bottom <= cover.top) return;
  scrollBy(0, Math.min(top, bottom - cover.top));
}

/** Keeps the panel on the chosen node. */
export function startPanel() {
  const panel = byId("panel");
  /** Where the focus goes back to when the panel closes. */
  let origin = byId("canvas");
  panel.addEventListener("focusin", ({ relatedTarget }) => {
    if (relatedTarget instanceof HTMLElement && !panel.contains(relatedTarget)) origin = relatedTarget;
  });
  const close = () => {
    if (panel.contains(document.activeElement)) {
      (origin.isConnected ? origin : byId("canvas")).focus({ preventScroll: true });
    }
    choose(undefined);
  };
  byId("close").onclick = close;
  addEventListener("keydown", ({ key, target }) => {
    // In a search field, Escape first empties the field.
    const typing = target instanceof HTMLInputElement && target.type === "search" && target.value !== "";
    if (key === "Escape" && state.chosen && !typing) close();
  });

  watch(["chosen"], () => {
    const { chosen } = state;
    const followedLink = document.activeElement instanceof HTMLAnchorElement;
    panel.classList.toggle("chosen", chosen !== undefined);
    byId("close").hidden = !chosen;
    byId("panel-title").textContent = chosen?.name ?? "Details";
    fill(byId("details"), chosen ? detailsOf(chosen) : welcome());
    panel.scrollTop = 0;
    if (chosen) keepGraphInView();
    if (chosen && followedLink) panel.focus({ preventScroll: true });
  });
}
