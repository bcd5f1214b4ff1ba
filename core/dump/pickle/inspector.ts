/** Looking into unpickled values of any shape, with a bounded amount of work. */
import { Buffer } from "node:buffer";
import { SpiderError } from "../../model/errors.ts";
import { timestamp } from "../../model/types.ts";
import { asBuffer, decodeUtf8OrLatin } from "../../text/decode.ts";
import { Container, Instance, isA, isKind, type Value } from "./python.ts";

type Found = Value | undefined;

/** A step is a character or a key that is looked at. An item costs more, since a record is built from it. */
const STEPS = { anyFile: 4_000_000, perByte: 16, most: 400_000_000, perItem: 64 };

const MOST_ENTRIES = 1_000_000;

/**
 * A few bytes of a pickle can refer to the same large value again and again, so each method counts its work,
 * and throws a `SpiderError` when that is out of proportion to the file. None throws otherwise.
 */
export class Inspector {
  private left: number;

  constructor(fileSize: number) {
    this.left = Math.min(STEPS.anyFile + STEPS.perByte * fileSize, STEPS.most);
  }

  private spend(steps: number): void {
    this.left -= steps;
    if (this.left < 0) {
      throw new SpiderError("the pickle repeats its content far more often than a dump does");
    }
  }

  private spendOnItems(count: number): void {
    if (count > MOST_ENTRIES) {
      throw new SpiderError(`the pickle has a list of more than ${MOST_ENTRIES} entries`);
    }
    this.spend(STEPS.perItem * count);
  }

  /** An object's attribute or a dict's value; undefined when it is missing or None. */
  get(holder: Found, name: string): Found {
    const dict = holder instanceof Instance ? holder.state : holder;
    if (!isKind(dict, "dict")) return undefined;
    this.spend(dict.items.length / 2);
    for (let at = dict.items.length - 2; at >= 0; at -= 2) {
      if (dict.items[at] === name) return dict.items[at + 1] ?? undefined;
    }
    return undefined;
  }

  /** The items of a list or a tuple; none for all else. */
  items(value: Found): Value[] {
    if (!(value instanceof Container) || value.kind === "dict") return [];
    this.spendOnItems(value.items.length);
    return value.items;
  }

  /** The keys and values of a dict or of a subclass, such as OrderedDict; undefined for all else. */
  entries(value: Found): [Value, Value][] | undefined {
    if (isA(value, "OrderedDict") && !value.content) {
      // Python 2 passes the pairs to the constructor.
      return this.items(value.args[0]).map((pair) => {
        const [key = null, item = null] = this.items(pair);
        return [key, item];
      });
    }
    const dict = value instanceof Instance ? value.content ?? value.args[0] : value;
    if (!isKind(dict, "dict")) return undefined;
    const { items } = dict;
    this.spendOnItems(items.length / 2);
    return Array.from({ length: items.length / 2 }, (_, index) => [items[2 * index]!, items[2 * index + 1]!]);
  }

  /** The text of a string, of UTF-8 or Latin-1 bytes, of a number, or of a subclass of string such as bs4's. */
  text(value: Found): string | undefined {
    const plain = this.plain(value);
    if (plain instanceof Uint8Array) return decodeUtf8OrLatin(plain);
    return typeof value === "number" ? String(value) : plain;
  }

  /** As `text`, of an attribute. */
  textOf(holder: Found, name: string): string | undefined {
    return this.text(this.get(holder, name));
  }

  /** A `datetime`, taken as UTC; undefined for all else. */
  time(value: Found): string | undefined {
    if (!isA(value, "datetime")) return undefined;
    const packed = this.plain(value.args[0]);
    const bytes = typeof packed === "string" ? Buffer.from(packed, "latin1") : packed && asBuffer(packed);
    // Python packs the fields into ten bytes; the month's top bit tells the two readings of a local time apart.
    const fields = bytes?.length === 10
      ? [bytes.readUInt16BE(0), bytes[2]! & 0x7f, ...bytes.subarray(3, 7)]
      : value.args.slice(0, 6);
    const [year, ...rest] = fields.map((field) =>
      typeof field === "number" ? String(field).padStart(2, "0") : ""
    );
    const text = `${year?.padStart(4, "0")}-${rest.slice(0, 2).join("-")}T${rest.slice(2).join(":")}Z`;
    const date = new Date(text);
    return !Number.isNaN(date.getTime()) && timestamp(date) === text ? text : undefined;
  }

  private plain(value: Found): string | Uint8Array | undefined {
    const inner = value instanceof Instance ? value.args[0] : value;
    if (typeof inner !== "string" && !(inner instanceof Uint8Array)) return undefined;
    this.spend(inner.length);
    // Before protocol 3, Python 3 writes bytes as _codecs.encode(text, "latin1").
    return isA(value, "encode") && typeof inner === "string" ? Buffer.from(inner, "latin1") : inner;
  }
}
