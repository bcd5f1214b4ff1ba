import assert from "node:assert/strict";
import { Container, Global, Instance, type Value } from "../../../../core/dump/pickle/python.ts";
import { unpickle } from "../../../../core/dump/pickle/unpickle.ts";
import { SpiderError } from "../../../../core/model/errors.ts";
import { bytesOf } from "./samples.ts";

function load(pickle: string, options?: { mostValues: number }): Value {
  return unpickle(bytesOf(pickle), options);
}

function refuses(pickle: string, cause: RegExp): void {
  assert.throws(
    () => load(pickle),
    (error) => error instanceof SpiderError && cause.test(error.message),
    pickle,
  );
}

Deno.test("numbers and strings are read in each of their forms", () => {
  const forms: [string, Value][] = [
    ["I01\n", true],
    ["I-7\n", -7],
    ["L12345678901L\n", 12345678901],
    ["F1.5e-3\n", 0.0015],
    ["J\xff\xff\xff\xff", -1],
    ["M\xdc\x05", 1500],
    ["\x8a\x00", 0],
    ["\x8b\x02\0\0\0\x00\xff", -256],
    ["G\x3f\xf8\0\0\0\0\0\0", 1.5],
    ["S'a\\'\\\\n\\n\\x41\\101\\q'\n", "a'\\n\nAA\\q"],
    ['S"it\'s"\n', "it's"],
    ["V\xfc\\u20ac\\U0001f4e1\\n\r\n", "ü€📡\\n\r"],
    ["\x8d\x02\0\0\0\0\0\0\0\xc3\xbc", "ü"],
    ["\x96\x01\0\0\0\0\0\0\0a\x98", "a"],
  ];
  for (const [pickle, value] of forms) assert.equal(load(`${pickle}.`), value, pickle);
});

Deno.test("a call is noted in each of its forms, and never made", () => {
  const noted = new Instance(new Global("os", "getenv"), ["HOME"]);
  const forms = [
    "cos\ngetenv\n(VHOME\ntR",
    "(VHOME\nios\ngetenv\n",
    "(cos\ngetenv\nVHOME\no",
    "Vos\nVgetenv\n\x93VHOME\n\x85\x81",
    "cos\ngetenv\nVHOME\n\x85}\x92",
  ];
  for (const pickle of forms) assert.deepEqual(load(`${pickle}.`), noted, pickle);
});

Deno.test("sets, cycles and discarded values are read", () => {
  assert.deepEqual(
    load("\x8f(K\x01\x90(K\x02\x91\x86(N1N20(00."),
    new Container("tuple", [
      new Container("set", [1]),
      new Container("set", [2]),
    ]),
  );
  const list = load("]q\0h\0a.") as Container;
  assert.equal(list.items[0], list);
});

Deno.test("depth does not overflow the stack", () => {
  let depth = 0;
  for (let value = load(`N${"\x85".repeat(200_000)}.`); value instanceof Container; value = value.items[0]!) {
    depth++;
  }
  assert.equal(depth, 200_000);
});

Deno.test("a length beyond the end of the file is refused before anything is allocated", () => {
  for (const opcode of "TXB\x8b\x8d\x8e\x96") refuses(`${opcode}${"\xff".repeat(8)}.`, /cut off/);
});

Deno.test("a huge memo index costs nothing", () => {
  assert.equal(load("K\x07r\xff\xff\xff\xffp99999999999999999999\n."), 7);
  refuses("Nr\xff\xff\xff\xffj\xff\xff\xff\xff.", /reference to nothing/);
});

Deno.test("damage is named, with its place", () => {
  refuses("N\xff.", /unknown instruction at byte 1/);
  refuses("g0\n.", /reference to nothing/);
  refuses("Np-1\n.", /bad number/);
  refuses("I1x\n.", /bad number/);
  refuses("S'a\n.", /bad string/);
  refuses("V\\U00110000\n.", /bad escape/);
  refuses("N(\x85.", /missing value/);
  refuses("Nt.", /never began/);
  refuses("(Nd.", /key without a value/);
  refuses("}Na.", /no list/);
  refuses("NNR.", /without arguments/);
  refuses("N}b.", /no object/);
  refuses("NN\x93.", /class name/);
  refuses("NN.", /end too early/);
  refuses("\x80\x04\x95\x01\0\0\0\0\0\0\0K\x01.", /frame of the wrong length/);
});

Deno.test("what only Python could resolve is refused", () => {
  refuses("\x80\x06N.", /protocol 6/);
  for (const pickle of ["Pa\n.", "NQ.", "\x82\x01.", "\x97."]) refuses(pickle, /outside itself/);
});

Deno.test("a second pickle in the file is refused, and blank lines are not", () => {
  refuses("N.N.", /more data follows/);
  assert.equal(load("N.\r\n\n"), null);
});

Deno.test("the values held at once are limited, wherever they are held", () => {
  for (const step of ["]", "(", "Na", "\x85", "q\0h\x000", "cm\nn\nq\x000"]) {
    assert.throws(() => load(`]${step.repeat(200)}h\0.`, { mostValues: 100 }), /more than can be read/, step);
  }
});

Deno.test("the attributes of a page's elements are let go", () => {
  const tag = `(ibs4.element\nTag\n(${"Vparent\nN".repeat(20)}db0`;
  assert.equal(load(`${tag.repeat(20)}N.`, { mostValues: 100 }), null);
});
