/** The tab's title and icon, which say what is down also while the page is out of sight. */
import type { Alarm } from "../data/types.ts";
import { byId } from "./elements/dom.ts";

const TITLE = document.title;

/** Each differs in its sign too, for those who cannot tell red from green. */
const ICONS: Record<Alarm["level"], { colour: string; sign: string }> = {
  up: { colour: "#00875f", sign: "M4.5 8.5l2.5 2.5l4.5-5.5" },
  quiet: { colour: "#6b7788", sign: "M4.5 8h7" },
  down: { colour: "#c8102e", sign: "M8 4v5M8 12v.1" },
};

/** Shows the alarm in the tab. */
export function showAlarm({ text, level }: Alarm): void {
  const { colour, sign } = ICONS[level];
  const icon =
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><circle cx="8" cy="8" r="8" fill="${colour}"/>` +
    `<path d="${sign}" fill="none" stroke="#fff" stroke-width="2" stroke-linecap="round"/></svg>`;
  const href = `data:image/svg+xml,${encodeURIComponent(icon)}`;
  document.title = text ? `(${text}) ${TITLE}` : TITLE;
  if (byId("icon").getAttribute("href") !== href) byId("icon").setAttribute("href", href);
}
