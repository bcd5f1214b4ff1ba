// @ts-check
/// <reference lib="dom" />
/** Light or dark: as the system has it, until the reader says otherwise. */
import { byId } from "./dom.js";
import { state, update, watch } from "./state.js";

/** Must run before the other parts start, since they read the theme's colours. */
export function startTheme() {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  dark.onchange = () => update({ theme: dark.matches ? "dark" : "light" });
  update({ theme: dark.matches ? "dark" : "light" });
  byId("theme").onclick = () => update({ theme: state.theme === "dark" ? "light" : "dark" });
  watch(["theme"], () => {
    document.documentElement.dataset.theme = state.theme;
    byId("theme").ariaPressed = String(state.theme === "dark");
  });
}

/** @type {Map<string, string>} */
const colours = new Map();

/** The value that a colour of theme.css has now, for the canvas. @param {string} name */
export function colourOf(name) {
  const key = `${state.theme} ${name}`;
  const colour = colours.get(key) ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  colours.set(key, colour);
  return colour;
}
