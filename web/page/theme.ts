/** Light or dark: as the system has it, until the reader says otherwise. */
import { byId } from "./elements/dom.ts";
import { state, update, watch } from "./state.ts";

/** Must run before the other parts start, since they read the theme's colours. */
export function startTheme(): void {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  dark.onchange = () => update({ theme: dark.matches ? "dark" : "light" });
  update({ theme: dark.matches ? "dark" : "light" });
  byId("theme").onclick = () => update({ theme: state.theme === "dark" ? "light" : "dark" });
  watch(["theme"], () => {
    document.documentElement.dataset.theme = state.theme;
    byId("theme").ariaPressed = String(state.theme === "dark");
  });
}

const colours: Map<string, string> = new Map();

/** The value that a colour of theme.css has now, for the canvas. */
export function colourOf(name: string): string {
  const key = `${state.theme} ${name}`;
  const colour = colours.get(key) ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  colours.set(key, colour);
  return colour;
}
