/** The stack of the pickle machine, with its marks. Every method throws a `SpiderError` where Python would fail. */
import type { Value } from "./python.ts";
import type { Scanner } from "./scanner.ts";

export class Stack {
  private readonly values: Value[] = [];
  private readonly marks: number[] = [];

  constructor(private readonly scanner: Scanner) {}

  /** Values and marks. */
  get size(): number {
    return this.values.length + this.marks.length;
  }

  /** How many values lie above the last mark. */
  get depth(): number {
    return this.values.length - (this.marks.at(-1) ?? 0);
  }

  push(value: Value): void {
    this.values.push(value);
  }

  mark(): void {
    this.marks.push(this.values.length);
  }

  top(): Value {
    this.need(1);
    return this.values[this.values.length - 1]!;
  }

  pop(): Value {
    this.need(1);
    return this.values.pop()!;
  }

  /** Removes the last `count` values, and returns them in their order. */
  take(count: number): Value[] {
    this.need(count);
    return this.values.splice(this.values.length - count);
  }

  /** Removes the last mark and the values above it, and returns those. */
  takeMarked(): Value[] {
    const mark = this.marks.pop();
    if (mark === undefined) throw this.scanner.damaged("the end of a list that never began");
    return this.values.splice(mark);
  }

  private need(count: number): void {
    if (this.depth < count) throw this.scanner.damaged("a missing value");
  }
}
