/** A pickle's instructions, one at a time. Python's `pickletools` module describes each. */
import type { Buffer } from "node:buffer";
import { SpiderError } from "../../model/errors.ts";
import { asBuffer } from "../../text/decode.ts";

/** What follows an opcode: so many bytes, bytes after a length of 1, 4 or 8 bytes, or lines. */
type Operand = number | "sized1" | "sized4" | "sized8" | "line" | "lines";

// deno-fmt-ignore
const INSTRUCTIONS = {
  // Protocol 0
  MARK: ["(", 0], STOP: [".", 0], POP: ["0", 0], DUP: ["2", 0], NONE: ["N", 0],
  FLOAT: ["F", "line"], INT: ["I", "line"], LONG: ["L", "line"], STRING: ["S", "line"], UNICODE: ["V", "line"],
  LIST: ["l", 0], TUPLE: ["t", 0], DICT: ["d", 0], APPEND: ["a", 0], SETITEM: ["s", 0],
  GET: ["g", "line"], PUT: ["p", "line"], GLOBAL: ["c", "lines"], INST: ["i", "lines"],
  REDUCE: ["R", 0], BUILD: ["b", 0], PERSID: ["P", "line"],
  // Protocol 1
  POP_MARK: ["1", 0], BININT: ["J", 4], BININT1: ["K", 1], BININT2: ["M", 2], BINFLOAT: ["G", 8],
  BINSTRING: ["T", "sized4"], SHORT_BINSTRING: ["U", "sized1"], BINUNICODE: ["X", "sized4"],
  EMPTY_LIST: ["]", 0], EMPTY_TUPLE: [")", 0], EMPTY_DICT: ["}", 0], APPENDS: ["e", 0], SETITEMS: ["u", 0],
  BINGET: ["h", 1], LONG_BINGET: ["j", 4], BINPUT: ["q", 1], LONG_BINPUT: ["r", 4],
  OBJ: ["o", 0], BINPERSID: ["Q", 0],
  // Protocol 2
  PROTO: ["\x80", 1], NEWOBJ: ["\x81", 0], EXT1: ["\x82", 1], EXT2: ["\x83", 2], EXT4: ["\x84", 4],
  TUPLE1: ["\x85", 0], TUPLE2: ["\x86", 0], TUPLE3: ["\x87", 0], NEWTRUE: ["\x88", 0], NEWFALSE: ["\x89", 0],
  LONG1: ["\x8a", "sized1"], LONG4: ["\x8b", "sized4"],
  // Protocol 3
  BINBYTES: ["B", "sized4"], SHORT_BINBYTES: ["C", "sized1"],
  // Protocol 4
  SHORT_BINUNICODE: ["\x8c", "sized1"], BINUNICODE8: ["\x8d", "sized8"], BINBYTES8: ["\x8e", "sized8"],
  EMPTY_SET: ["\x8f", 0], ADDITEMS: ["\x90", 0], FROZENSET: ["\x91", 0], NEWOBJ_EX: ["\x92", 0],
  STACK_GLOBAL: ["\x93", 0], MEMOIZE: ["\x94", 0], FRAME: ["\x95", 8],
  // Protocol 5
  BYTEARRAY8: ["\x96", "sized8"], NEXT_BUFFER: ["\x97", 0], READONLY_BUFFER: ["\x98", 0],
} as const satisfies Record<string, readonly [string, Operand]>;

export type Opcode = keyof typeof INSTRUCTIONS;

const BY_BYTE = new Array<{ opcode: Opcode; operand: Operand } | undefined>(256).fill(undefined);
for (const [opcode, [char, operand]] of Object.entries(INSTRUCTIONS)) {
  BY_BYTE[char.charCodeAt(0)] = { opcode: opcode as Opcode, operand };
}

const LINE_FEED = 0x0a;

/** The byte that stands for an instruction. */
export function byteOf(opcode: Opcode): number {
  return INSTRUCTIONS[opcode][0].charCodeAt(0);
}

export class Scanner {
  readonly bytes: Buffer;
  /** The operand of the current instruction, without its length or its last line feed. */
  start = 0;
  end = 0;
  /** Where the next instruction starts. */
  position = 0;
  private current = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = asBuffer(bytes);
  }

  /** Moves to the next instruction. Throws a `SpiderError` when there is none, or it is not complete. */
  next(): Opcode {
    this.current = this.position;
    const instruction = BY_BYTE[this.bytes[this.skip(1)]!];
    if (!instruction) throw this.damaged("an unknown instruction");
    const { opcode, operand } = instruction;
    if (operand === "line" || operand === "lines") {
      this.start = this.position;
      if (operand === "lines") this.skipLine();
      this.end = this.skipLine();
    } else {
      this.start = this.skip(typeof operand === "number" ? operand : this.length(operand));
      this.end = this.position;
    }
    return opcode;
  }

  get operand(): Buffer {
    return this.bytes.subarray(this.start, this.end);
  }

  /** The operand, a character for each byte. */
  latin1(): string {
    return this.bytes.toString("latin1", this.start, this.end);
  }

  /** The operand as a little-endian number. */
  unsigned(): number {
    return this.littleEndian(this.start, this.end);
  }

  /** The operand as decimal digits. Throws a `SpiderError` when it is anything else. */
  digits(): number {
    let value = this.start < this.end ? 0 : NaN;
    for (let at = this.start; at < this.end; at++) {
      const digit = this.bytes[at]! - 0x30;
      value = digit >= 0 && digit <= 9 ? value * 10 + digit : NaN;
    }
    if (Number.isNaN(value)) throw this.damaged("a bad number");
    return value;
  }

  /** The error for having found `what` at the current instruction. */
  damaged(what: string): SpiderError {
    return new SpiderError(`the pickle is damaged: ${what} at byte ${this.current}`);
  }

  private littleEndian(start: number, end: number): number {
    let value = 0;
    for (let at = end - 1; at >= start; at--) value = value * 256 + this.bytes[at]!;
    return value;
  }

  private length(operand: "sized1" | "sized4" | "sized8"): number {
    const start = this.skip(operand === "sized1" ? 1 : operand === "sized4" ? 4 : 8);
    return this.littleEndian(start, this.position);
  }

  /** Returns where the skipped bytes start. */
  private skip(count: number): number {
    const start = this.position;
    if (count > this.bytes.length - start) {
      throw new SpiderError(`the pickle is cut off: it ends too early, after ${this.bytes.length} bytes`);
    }
    this.position += count;
    return start;
  }

  /** Returns where the line feed is. */
  private skipLine(): number {
    // Most lines have a few bytes, for which a loop is faster than a call of indexOf.
    let at = this.position;
    while (at < this.bytes.length && this.bytes[at] !== LINE_FEED) at++;
    this.position = at;
    return this.skip(1);
  }
}
