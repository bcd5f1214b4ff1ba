/** The two search fields and the charts' filter, which together say which nodes match. */
import { choose } from "./choice.ts";
import { byId } from "./dom.ts";
import { STATE_LOOKS } from "./looks.ts";
import type { MeshNode } from "./mesh.ts";
import { firmwareOf, nodeAt, nodes } from "./mesh.ts";
import { state, update, watch } from "./state.ts";

/** All the text by which a node can be found. */
function textOf(node: MeshNode) {
  const { record, facts } = node;
  return [
    node.id,
    node.name,
    node.aliases,
    node.networks,
    node.gateway ? "gateway" : "",
    STATE_LOOKS[node.state].label,
    firmwareOf(node),
    facts?.model,
    record?.status === "error" ? record.error.kind : record?.lastError?.kind,
    facts?.interfaces.map((
      { mac, addresses, wlan },
    ) => [mac, addresses.map(({ ip }) => ip), wlan?.ssid, wlan?.bssid]),
  ].flat(3).join("\n").toLowerCase();
}

/** Made at the first search. */
let texts: string[] | undefined;

function findMatches() {
  const words = state.query.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0 && !state.facet) return undefined;
  const known = texts ??= nodes.map(textOf);
  const among = state.facet?.nodes.map(nodeAt) ?? nodes;
  return new Set(among.filter(({ index }) => words.every((word) => known[index]?.includes(word))));
}

/** Chooses the node whose name or address was typed in full, or else the first that matches. */
function chooseMatch() {
  const matches = [...state.matches ?? []];
  const typed = state.query.trim().toLowerCase();
  const exact = matches.find(({ id, name, aliases }) =>
    name.toLowerCase() === typed || id === typed || aliases.includes(typed)
  );
  if (matches.length > 0) choose(exact ?? matches[0]);
}

/** Keeps `state.matches` true to what the reader asks for. */
export function startSearch() {
  for (const id of ["find", "search"]) {
    const field = byId(id) as HTMLInputElement;
    field.oninput = () => update({ query: field.value });
    field.onkeydown = ({ key }) => {
      if (key === "Enter") chooseMatch();
    };
    watch(["query"], () => {
      if (field.value !== state.query) field.value = state.query;
    });
  }
  const facet = byId("facet");
  facet.onclick = () => {
    update({ facet: undefined });
    byId("search").focus();
  };
  watch(["facet"], () => {
    facet.hidden = !state.facet;
    facet.textContent = `${state.facet?.label ?? ""} ×`;
  });
  watch(["query", "facet"], () => update({ matches: findMatches() }));
}
