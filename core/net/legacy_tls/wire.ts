/** The numbers and length-prefixed fields that TLS messages are made of. */
import { Buffer } from "node:buffer";

export const TLS_1_0 = 0x0301;
export const TLS_1_2 = 0x0303;

/** An unsigned big-endian number of `size` bytes. */
export function uint(value: number, size: number): Buffer {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntBE(value, 0, size);
  return bytes;
}

/** The parts, after their total length in `size` bytes. */
export function vector(size: number, parts: Uint8Array[]): Buffer {
  const content = Buffer.concat(parts);
  return Buffer.concat([uint(content.length, size), content]);
}

/** Reads a message from the front. Its methods throw when the message is too short. */
export class Cursor {
  #rest: Buffer;

  constructor(bytes: Buffer) {
    this.#rest = bytes;
  }

  take(length: number): Buffer {
    if (length > this.#rest.length) throw new Error("a message is cut off");
    const taken = this.#rest.subarray(0, length);
    this.#rest = this.#rest.subarray(length);
    return taken;
  }

  uint(size: number): number {
    return this.take(size).readUIntBE(0, size);
  }

  vector(size: number): Buffer {
    return this.take(this.uint(size));
  }
}
