/** From a pickle of protocol 0 to 5 to plain data, in one loop: neither depth nor cycles matter to it. */
import { getHeapStatistics } from "node:v8";
import { SpiderError } from "../../model/errors.ts";
import { byteString, decimal, escapedText, globalName, quotedString, signed } from "./literals.ts";
import { Memo } from "./memo.ts";
import { Container, Global, Instance, isKind, type Value } from "./python.ts";
import { type Opcode, Scanner } from "./scanner.ts";
import { Stack } from "./stack.ts";

const HIGHEST_PROTOCOL = 5;

/** A value takes one byte in a pickle and a hundred in memory. ff-spider's dumps have 2,200 a node. */
const MOST_VALUES = 12_000_000;

/** The most that is read of one string, well below what a runtime can hold. */
const LONGEST_OPERAND = 2 ** 28;

const HEAP_CHECK_INTERVAL = 2 ** 16;

const UNNAMED = new Global("", "");

/** On a small machine the heap ends before `MOST_VALUES`, and a runtime that reaches its end aborts. */
function isHeapFull(): boolean {
  const heap = getHeapStatistics();
  return heap.used_heap_size > 0.6 * heap.heap_size_limit;
}

class Machine {
  readonly scanner: Scanner;
  readonly stack: Stack;
  readonly memo: Memo;
  /** How many values lie in containers and instances. */
  private stored = 0;
  private frameEnd: number | undefined;

  constructor(bytes: Uint8Array) {
    this.scanner = new Scanner(bytes);
    this.stack = new Stack(this.scanner);
    this.memo = new Memo(bytes);
  }

  run(mostValues: number): Value {
    const { scanner, stack, memo } = this;
    for (let opcode, count = 1; (opcode = scanner.next()) !== "STOP"; count++) {
      const isFull = this.stored + stack.size + memo.size > mostValues ||
        (count % HEAP_CHECK_INTERVAL === 0 && isHeapFull());
      if (isFull || scanner.end - scanner.start > LONGEST_OPERAND) {
        throw new SpiderError("the pickle holds more than can be read at once; split it with Python");
      }
      // The end of a frame is the only check that a pickle has against lost or added bytes.
      if (this.frameEnd !== undefined && scanner.position >= this.frameEnd) this.endFrame();
      STEPS[opcode](this, opcode);
    }
    if (this.frameEnd !== undefined) this.endFrame();
    if (stack.size !== 1) throw scanner.damaged("an end too early");
    if (scanner.bytes.subarray(scanner.position).some((byte) => byte > 0x20)) {
      throw new SpiderError(
        `more data follows the pickle at byte ${scanner.position}; give each dump by itself`,
      );
    }
    return stack.pop();
  }

  startFrame(): void {
    if (this.frameEnd !== undefined) this.endFrame();
    const length = this.scanner.unsigned();
    if (length > 0) this.frameEnd = this.scanner.position + length;
  }

  private endFrame(): void {
    if (this.scanner.position !== this.frameEnd) throw this.scanner.damaged("a frame of the wrong length");
    this.frameEnd = undefined;
  }

  private store(kind: Container["kind"], items: Value[]): void {
    if (kind === "dict" && items.length % 2 === 1) throw this.scanner.damaged("a key without a value");
    this.stored += items.length;
  }

  pushContainer(kind: Container["kind"], items: Value[]): void {
    this.store(kind, items);
    this.stack.push(new Container(kind, items));
  }

  /** Adds items to the container on top of the stack. */
  extend(kind: Container["kind"], items: Value[]): void {
    const top = this.stack.top();
    const target = top instanceof Instance ? top.content ??= new Container(kind, []) : top;
    if (!isKind(target, kind)) throw this.scanner.damaged(`an item for something that is no ${kind}`);
    this.store(kind, items);
    if (target.items.length === 0) target.items = items;
    else for (const item of items) target.items.push(item);
  }

  /** Notes a call, and makes none. */
  pushInstance(type: Value | undefined, args: Value[]): void {
    // Before protocol 2, objects are made by _reconstructor(class, base class, value of the base class).
    const reconstructed = type instanceof Global && type.name === "_reconstructor";
    const actual = reconstructed ? args[0] : type;
    this.stored++;
    this.stack.push(
      new Instance(actual instanceof Global ? actual : UNNAMED, reconstructed ? args.slice(2, 3) : args),
    );
  }

  takeArguments(): Value[] {
    const args = this.stack.takeMarked();
    this.store("tuple", args);
    return args;
  }

  call(): void {
    const args = this.stack.pop();
    if (!isKind(args, "tuple")) throw this.scanner.damaged("a call without arguments");
    this.pushInstance(this.stack.pop(), args.items);
  }

  build(): void {
    const given = this.stack.pop();
    const target = this.stack.top();
    if (!(target instanceof Instance)) {
      throw this.scanner.damaged("attributes for something that is no object");
    }
    // A class with slots has a pair of dicts.
    const state = isKind(given, "tuple") ? given.items[0] : given;
    if (!isKind(state, "dict")) return;
    if (!target.type.module.startsWith("bs4")) {
      target.state = state;
      return;
    }
    // These attributes lead from a string to the whole page that it was found on: most of a dump.
    this.stored -= state.items.length;
    state.items = [];
  }
}

type Step = (machine: Machine, opcode: Opcode) => void;

const literal = (read: (scanner: Scanner) => Value): Step => ({ stack, scanner }) =>
  stack.push(read(scanner));
const unsigned = literal((scanner) => scanner.unsigned());
const utf8 = literal(({ bytes, start, end }) => bytes.toString("utf8", start, end));
const get: Step = ({ stack, memo, scanner }, opcode) => stack.push(memo.get(scanner, opcode));
const put: Step = ({ stack, memo, scanner }, opcode) => memo.put(scanner, { opcode, value: stack.top() });
const foreign: Step = () => {
  throw new SpiderError("the pickle refers to data outside itself, so it is not a dump of ff-spider");
};

const STEPS: Record<Exclude<Opcode, "STOP">, Step> = {
  PROTO({ scanner }) {
    if (scanner.unsigned() <= HIGHEST_PROTOCOL) return;
    throw new SpiderError(
      `the pickle has protocol ${scanner.unsigned()}; have Python write it with ${HIGHEST_PROTOCOL} or lower`,
    );
  },
  FRAME: (machine) => machine.startFrame(),

  MARK: ({ stack }) => stack.mark(),
  POP: ({ stack }) => stack.depth > 0 ? stack.pop() : stack.takeMarked(),
  POP_MARK: ({ stack }) => stack.takeMarked(),
  DUP: ({ stack }) => stack.push(stack.top()),

  GET: get,
  BINGET: get,
  LONG_BINGET: get,
  PUT: put,
  BINPUT: put,
  LONG_BINPUT: put,
  MEMOIZE: put,

  NONE: literal(() => null),
  NEWTRUE: literal(() => true),
  NEWFALSE: literal(() => false),
  INT: literal(decimal),
  LONG: literal(decimal),
  FLOAT: literal(decimal),
  BININT: literal(signed),
  LONG1: literal(signed),
  LONG4: literal(signed),
  BININT1: unsigned,
  BININT2: unsigned,
  BINFLOAT: literal(({ bytes, start }) => bytes.readDoubleBE(start)),

  STRING: literal(quotedString),
  BINSTRING: literal(byteString),
  SHORT_BINSTRING: literal(byteString),
  BINBYTES: literal(byteString),
  SHORT_BINBYTES: literal(byteString),
  BINBYTES8: literal(byteString),
  BYTEARRAY8: literal(byteString),
  READONLY_BUFFER: ({ stack }) => stack.top(),
  UNICODE: literal(escapedText),
  BINUNICODE: utf8,
  SHORT_BINUNICODE: utf8,
  BINUNICODE8: utf8,

  EMPTY_TUPLE: (machine) => machine.pushContainer("tuple", []),
  EMPTY_LIST: (machine) => machine.pushContainer("list", []),
  EMPTY_SET: (machine) => machine.pushContainer("set", []),
  EMPTY_DICT: (machine) => machine.pushContainer("dict", []),
  TUPLE1: (machine) => machine.pushContainer("tuple", machine.stack.take(1)),
  TUPLE2: (machine) => machine.pushContainer("tuple", machine.stack.take(2)),
  TUPLE3: (machine) => machine.pushContainer("tuple", machine.stack.take(3)),
  TUPLE: (machine) => machine.pushContainer("tuple", machine.stack.takeMarked()),
  LIST: (machine) => machine.pushContainer("list", machine.stack.takeMarked()),
  FROZENSET: (machine) => machine.pushContainer("set", machine.stack.takeMarked()),
  DICT: (machine) => machine.pushContainer("dict", machine.stack.takeMarked()),
  APPEND: (machine) => machine.extend("list", machine.stack.take(1)),
  APPENDS: (machine) => machine.extend("list", machine.stack.takeMarked()),
  ADDITEMS: (machine) => machine.extend("set", machine.stack.takeMarked()),
  SETITEM: (machine) => machine.extend("dict", machine.stack.take(2)),
  SETITEMS: (machine) => machine.extend("dict", machine.stack.takeMarked()),

  GLOBAL: literal(globalName),
  STACK_GLOBAL({ stack, scanner }) {
    const [module, name] = stack.take(2);
    if (typeof module !== "string" || typeof name !== "string") throw scanner.damaged("a bad class name");
    stack.push(new Global(module, name));
  },
  REDUCE: (machine) => machine.call(),
  NEWOBJ: (machine) => machine.call(),
  NEWOBJ_EX(machine) {
    machine.stack.pop();
    machine.call();
  },
  INST: (machine) => machine.pushInstance(globalName(machine.scanner), machine.takeArguments()),
  OBJ(machine) {
    const args = machine.takeArguments();
    machine.pushInstance(args.shift(), args);
  },
  BUILD: (machine) => machine.build(),

  PERSID: foreign,
  BINPERSID: foreign,
  EXT1: foreign,
  EXT2: foreign,
  EXT4: foreign,
  NEXT_BUFFER: foreign,
};

/** The value that a pickle holds. Throws a `SpiderError` when it is damaged, or holds more than `mostValues`. */
export function unpickle(bytes: Uint8Array, { mostValues = MOST_VALUES } = {}): Value {
  return new Machine(bytes).run(mostValues);
}
