/** The values that a pickle refers back to. */
import type { Value } from "./python.ts";
import { type Opcode, Scanner } from "./scanner.ts";

/** More than a dump of the largest size has. */
const MOST_INDEXES = 2 ** 26;
const UNUSED = 0;
const WANTED = -1;

/**
 * Python numbers every value, but asks for few of them again. So the memo first reads the whole pickle
 * to learn which, and lets the others go. That also finds a file that is cut off before anything is built.
 */
export class Memo {
  /** By index: `UNUSED`, `WANTED`, or one more than the place in `values`. */
  private readonly slots: Int32Array;
  private readonly values: Value[] = [];
  private numbered = 0;

  /** Throws a `SpiderError` when the instructions are not complete. */
  constructor(bytes: Uint8Array) {
    // Python counts up from 0 or 1, and each value takes at least a byte.
    this.slots = new Int32Array(Math.min(bytes.length, MOST_INDEXES));
    const scanner = new Scanner(bytes);
    for (let opcode; (opcode = scanner.next()) !== "STOP";) {
      if (opcode === "GET" || opcode === "BINGET" || opcode === "LONG_BINGET") {
        this.slots[this.index(scanner, opcode)] = WANTED;
      }
    }
  }

  get size(): number {
    return this.values.length;
  }

  /** Carries out the scanner's current instruction, which numbers `value`. */
  put(scanner: Scanner, { opcode, value }: { opcode: Opcode; value: Value }): void {
    const index = this.index(scanner, opcode);
    this.numbered++;
    if ((this.slots[index] ?? UNUSED) !== UNUSED) this.slots[index] = this.values.push(value);
  }

  /** The value that the scanner's current instruction asks for. Throws a `SpiderError` when there is none. */
  get(scanner: Scanner, opcode: Opcode): Value {
    const slot = this.slots[this.index(scanner, opcode)] ?? UNUSED;
    if (slot === UNUSED || slot === WANTED) throw scanner.damaged("a reference to nothing");
    return this.values[slot - 1]!;
  }

  private index(scanner: Scanner, opcode: Opcode): number {
    if (opcode === "MEMOIZE") return this.numbered;
    return opcode === "GET" || opcode === "PUT" ? scanner.digits() : scanner.unsigned();
  }
}
