/** The canvas is divided into squares of this many pixels, each of them free or taken. */
const CELL = 4;

export type Box = [left: number, top: number, width: number, height: number];

/** Keeps track of which parts of the canvas are taken. */
export class Space {
  readonly columns: number;
  readonly rows: number;
  readonly cells: Uint8Array;

  constructor({ width, height }: { width: number; height: number }) {
    this.columns = Math.ceil(width / CELL);
    this.rows = Math.ceil(height / CELL);
    this.cells = new Uint8Array(this.columns * this.rows);
  }

  /** The cells under a box, a row at a time. */
  *#rowsOf([left, top, width, height]: Box): Generator<Uint8Array> {
    const from = Math.max(Math.round(left / CELL), 0);
    const to = Math.min(Math.round((left + width) / CELL), this.columns);
    const last = Math.min(Math.round((top + height) / CELL), this.rows);
    for (let row = Math.max(Math.round(top / CELL), 0); row < last && from < to; row++) {
      yield this.cells.subarray(row * this.columns + from, row * this.columns + to);
    }
  }

  take(box: Box): void {
    for (const row of this.#rowsOf(box)) row.fill(1);
  }

  isFree(box: Box): boolean {
    for (const row of this.#rowsOf(box)) if (row.includes(1)) return false;
    return true;
  }
}
