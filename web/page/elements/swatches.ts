/** The graph's marks in small, to stand beside text. */
import type { Look, Stroke } from "../looks.ts";

type Shape = [tag: string, attributes: Record<string, string | number>];

function svgElement([tag, attributes]: Shape): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return made;
}

function swatch(shape: Shape, { colour, wide }: { colour: string; wide?: boolean }): SVGElement {
  const frame = wide
    ? { class: "swatch wide", viewBox: "0 -7 22 14" }
    : { class: "swatch", viewBox: "-1.5 -1.5 3 3" };
  const svg = svgElement(["svg", { ...frame, fill: "currentColor", "aria-hidden": "true" }]);
  svg.style.color = `var(--${colour})`;
  svg.append(svgElement(shape));
  return svg;
}

function ring(radius: number, width: number): Shape {
  return ["circle", { r: radius, fill: "none", stroke: "currentColor", "stroke-width": width }];
}

/** A node's mark. */
export function nodeSwatch({ colour, corners, hollow }: Omit<Look, "label">): SVGElement {
  const solid: Shape = corners ? ["polygon", { points: corners.join(" ") }] : ["circle", { r: 1.05 }];
  return swatch(hollow ? ring(0.95, 0.5) : solid, { colour });
}

/** The ring round a gateway. */
export function ringSwatch(): SVGElement {
  return swatch(ring(1.35, 0.22), { colour: "text" });
}

/** A piece of a link. */
export function linkSwatch({ colour, width, dashes }: Stroke): SVGElement {
  const pen = {
    stroke: "currentColor",
    "stroke-width": Math.min(width * 1.5, 8),
    "stroke-dasharray": dashes.join(" ") || "none",
  };
  return swatch(["line", { x2: 22, ...pen }], { colour, wide: true });
}
