/** Looks at the graph as a reader does: by what is drawn, with no hook in the page. */
import type { Page } from "playwright-core";
import { drawn } from "./chromium.ts";

export interface Spot {
  x: number;
  y: number;
  /** How many pixels have the colour. */
  area: number;
}

/** The middle, in the window, of all that is drawn in one of the theme's colours, such as `series-1`. */
export async function spotOf(page: Page, colour: string): Promise<Spot> {
  await drawn(page);
  return page.evaluate(`(() => {
    const canvas = document.getElementById("canvas");
    const wanted = parseInt(getComputedStyle(canvas).getPropertyValue("--${colour}").slice(1) + "ff", 16);
    const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    pen.drawImage(canvas, 0, 0);
    const pixels = new DataView(pen.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
    let x = 0, y = 0, area = 0;
    for (let i = 0; i < canvas.width * canvas.height; i++) {
      if (pixels.getUint32(i * 4) === wanted) x += i % canvas.width, y += Math.floor(i / canvas.width), area++;
    }
    const { left, top } = canvas.getBoundingClientRect();
    return { x: left + x / area / devicePixelRatio, y: top + y / area / devicePixelRatio, area };
  })()`);
}

/** Whether two spots are the same, up to the pixels that smoothing changes. */
export function near(a: Omit<Spot, "area">, b: Omit<Spot, "area">): boolean {
  return Math.hypot(a.x - b.x, a.y - b.y) < 2.5;
}

/** Waits until the view has stopped gliding: until the canvas stays the same for several frames. */
export async function settled(page: Page): Promise<void> {
  await page.evaluate(`(async () => {
    for (let last, same = 0; same < 8;) {
      await new Promise(requestAnimationFrame);
      const picture = document.getElementById("canvas").toDataURL();
      [same, last] = [picture === last ? same + 1 : 0, picture];
    }
  })()`);
}
