/** A bar of stretches of time, on the same axis as the charts above or below it. */
import type { Span } from "../../data/types.ts";
import { element } from "../elements/dom.ts";
import { formatTime } from "../format.ts";
import { INSETS } from "./plot.ts";

export interface Piece extends Span {
  className: string;
  onclick?(): void;
}

/** Returns the bar of a span, with pieces that lie within it. Whoever cannot see it needs the same in words. */
export function strip(pieces: Piece[], span: Span): HTMLElement {
  const percent = (length: number) => `${100 * length / (span.to - span.from)}%`;
  const bar = element(
    "div",
    { className: "strip" },
    pieces.map(({ from, to, ...properties }) => {
      const part = element("span", { ...properties, title: `${formatTime(from)} to ${formatTime(to)}` });
      Object.assign(part.style, { right: percent(span.to - to), width: percent(to - from) });
      return part;
    }),
  );
  Object.assign(bar.style, { marginLeft: `${INSETS.left}px`, marginRight: `${INSETS.right}px` });
  return bar;
}
