/** From plain data to a pickle of protocol 2, the highest that Python 2 reads. */
import { Buffer } from "node:buffer";
import { Container, Global, type Instance, type Value } from "./python.ts";
import { byteOf, type Opcode } from "./scanner.ts";

/** Strings up to this length, such as the names of attributes, are written once. */
const SHARED_TEXT = 64;

const CONTAINERS = { list: ["EMPTY_LIST", "APPENDS"], dict: ["EMPTY_DICT", "SETITEMS"] } as const;

class Pickler {
  private buffer = Buffer.allocUnsafe(4096);
  private size = 0;
  private readonly memo = new Map<Value, number>();

  dump(value: Value): Uint8Array {
    this.emit("PROTO", [2]);
    this.value(value);
    this.emit("STOP");
    return this.buffer.subarray(0, this.size);
  }

  private append(bytes: ArrayLike<number>): void {
    if (this.size + bytes.length > this.buffer.length) {
      this.buffer = Buffer.concat([this.buffer], 2 * (this.size + bytes.length));
    }
    this.buffer.set(bytes, this.size);
    this.size += bytes.length;
  }

  private emit(opcode: Opcode, operand: ArrayLike<number> = []): void {
    this.append([byteOf(opcode)]);
    this.append(operand);
  }

  /** An instruction with a number, in its short form if there is one and the number fits a byte. */
  private numbered(number: number, [long, short]: [Opcode, Opcode?]): void {
    if (short && number >= 0 && number < 256) this.emit(short, [number]);
    else this.emit(long, [number, number >> 8, number >> 16, number >> 24]);
  }

  private remember(value: Value): void {
    this.numbered(this.memo.size, ["LONG_BINPUT", "BINPUT"]);
    this.memo.set(value, this.memo.size);
  }

  // Recursion is safe here: the values are of our own making, and a few levels deep.
  private value(value: Value): void {
    if (value === null) return this.emit("NONE");
    if (typeof value === "boolean") return this.emit(value ? "NEWTRUE" : "NEWFALSE");
    if (typeof value === "number") return this.number(value);
    const known = this.memo.get(value);
    if (known !== undefined) return this.numbered(known, ["LONG_BINGET", "BINGET"]);
    if (typeof value === "string" || value instanceof Uint8Array) return this.string(value);
    if (value instanceof Container) return this.container(value);
    if (!(value instanceof Global)) return this.instance(value);
    this.emit("GLOBAL", Buffer.from(`${value.module}\n${value.name}\n`));
    this.remember(value);
  }

  private number(number: number): void {
    if (number === (number | 0)) this.numbered(number, ["BININT", "BININT1"]);
    else this.emit(Number.isSafeInteger(number) ? "LONG" : "FLOAT", Buffer.from(`${number}\n`));
  }

  /** ASCII becomes `str` in both Pythons. Other text must be `unicode` in Python 2, or 3 could not load it. */
  private string(value: string | Uint8Array): void {
    const bytes = typeof value === "string" ? Buffer.from(value) : value;
    this.numbered(
      bytes.length,
      bytes.length === value.length ? ["BINSTRING", "SHORT_BINSTRING"] : ["BINUNICODE"],
    );
    this.append(bytes);
    if (bytes === value || value.length <= SHARED_TEXT) this.remember(value);
  }

  private items(items: Value[], opcode: Opcode): void {
    this.emit("MARK");
    for (const item of items) this.value(item);
    this.emit(opcode);
  }

  private container({ kind, items }: Container): void {
    if (kind !== "list" && kind !== "dict") {
      return items.length > 0 ? this.items(items, "TUPLE") : this.emit("EMPTY_TUPLE");
    }
    const [empty, fill] = CONTAINERS[kind];
    this.emit(empty);
    if (items.length > 0) this.items(items, fill);
  }

  private instance(instance: Instance): void {
    const { type, args, state } = instance;
    this.value(type);
    this.container(new Container("tuple", args));
    // Without arguments an object is made without its __init__, which for a Guess would crawl the router.
    this.emit(args.length > 0 ? "REDUCE" : "NEWOBJ");
    this.remember(instance);
    if (!state) return;
    this.container(state);
    this.emit("BUILD");
  }
}

/** The pickle of `value`. Instances and byte strings keep their identity, so a cycle must pass through an instance. */
export function pickle(value: Value): Uint8Array {
  return new Pickler().dump(value);
}
