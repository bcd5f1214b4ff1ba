/** Keeps the view in the URL, so that Back, bookmarks and links to a router or a search all work. */
import { FIRST_VIEW, state, update, type View, watch } from "./state.ts";
import { ADDRESS_KEYS } from "./subject.ts";

/** What the URL calls each part of the view, but for the address. */
const NAMES = Object.entries({
  query: "q",
  bar: "bar",
  colouring: "colour",
  placement: "place",
  tunnels: "tunnels",
  sort: "sort",
  range: "range",
}) as [keyof View, string][];

/** The end of a URL with these parts. A colon is left as it is, for IPv6 addresses. */
export function hashOf(...parts: string[]): string {
  return `#${parts.filter(Boolean).join("&")}`.replaceAll("%3A", ":");
}

function hashFor(view: View): string {
  const changed = NAMES.filter(([key]) => view[key] !== FIRST_VIEW[key]);
  return hashOf(view.address, String(new URLSearchParams(changed.map(([key, name]) => [name, view[key]]))));
}

function viewInUrl(): View {
  const given = new URLSearchParams(location.hash.slice(1));
  const view = { ...FIRST_VIEW };
  for (const [key, name] of NAMES) view[key] = given.get(name) ?? view[key];
  view.address = String(new URLSearchParams([...given].filter(([key]) => ADDRESS_KEYS.includes(key))));
  return view;
}

/** Chooses the subject at an address, or none. Back leads to the one before, unless this one is only `passing`. */
export function choose(address: string, { passing = false } = {}): void {
  if (address === state.address) return;
  if (!passing) history.pushState(null, "", hashFor({ ...state, address }));
  update({ address });
}

/** Takes the view from the URL, and from then on keeps each true to the other. */
export function startUrl(): void {
  addEventListener("hashchange", () => update(viewInUrl()));
  update(viewInUrl());
  watch(["address", ...NAMES.map(([key]) => key)], () => {
    if (hashFor(state) !== (location.hash || "#")) history.replaceState(null, "", hashFor(state));
  });
}
