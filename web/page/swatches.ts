/** The graph's marks in small, to stand beside text. */
import type { Look, Stroke } from "./looks.ts";

export type Shape = [tag: string, attributes: Record<string, string | number>];

function svgElement([tag, attributes]: Shape) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return made;
}

function swatch(shape: Shape, { colour, wide }: { colour: string; wide?: boolean }) {
  const frame = wide
    ? { class: "swatch wide", viewBox: "0 -7 22 14" }
    : { class: "swatch", viewBox: "-1.5 -1.5 3 3" };
  const svg = svgElement(["svg", { ...frame, fill: "currentColor", "aria-hidden": "true" }]);
  svg.style.color = `var(--${colour})`;
  svg.append(svgElement(shape));
  return svg;
}

/** A node's mark. */
export function nodeSwatch({ colour, corners }: Look) {
  return swatch(corners ? ["polygon", { points: corners.join(" ") }] : ["circle", { r: 1.05 }], { colour });
}

/** An empty circle. */
export function ringSwatch({ radius, width }: { radius: number; width: number }) {
  const ring = { r: radius, fill: "none", stroke: "currentColor", "stroke-width": width };
  return swatch(["circle", ring], { colour: "text" });
}

/** A piece of a link. */
export function linkSwatch({ colour, width, dashes }: Stroke) {
  const pen = {
    stroke: "currentColor",
    "stroke-width": width * 1.5,
    "stroke-dasharray": dashes.join(" ") || "none",
  };
  return swatch(["line", { x2: 22, ...pen }], { colour, wide: true });
}
