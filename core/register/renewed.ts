/** A register whose file is edited while `watch` runs. One that is caught half written is not taken. */
import type { Register } from "../mesh/register.ts";
import { causeOf, SpiderError } from "../model/errors.ts";
import { statOf } from "../system/files.ts";
import { hasShortLastRow, parseRegisterFile, readRegisterText } from "./mod.ts";

/** A file that has lost its end just after a row may still be growing. It is believed after so many milliseconds. */
const SETTLES_MS = 10_000;

export class RenewedRegister {
  /** The last good one. */
  current: Register = [];
  readonly #path: string;
  readonly #warn: (message: string) => void;
  #text = "";
  #stamp?: string;
  /** Since when the file has looked as it does now, while it is not believed. */
  #doubt?: { stamp: string; since: number };

  private constructor(path: string, warn: (message: string) => void) {
    [this.#path, this.#warn] = [path, warn];
  }

  /** Rejects with a `SpiderError` when the file cannot be read. */
  static async open(path: string, warn: (message: string) => void): Promise<RenewedRegister> {
    const register = new RenewedRegister(path, warn);
    await register.#read(0);
    return register;
  }

  async #read(now: number): Promise<void> {
    const { ino, size, mtimeMs } = statOf(this.#path) ?? {};
    const stamp = `${ino} ${size} ${mtimeMs}`;
    const doubt = this.#doubt?.stamp === stamp ? this.#doubt : undefined;
    if (stamp === this.#stamp || (doubt && Math.abs(now - doubt.since) < SETTLES_MS)) return;
    this.#stamp = stamp;
    const text = await readRegisterText(this.#path);
    const warnings: string[] = [];
    const register = parseRegisterFile(text, this.#path, (message) => warnings.push(message));
    const endsWell = (text: string): boolean => /[\r\n]$/.test(text);
    const isStart = text.length < this.#text.length && this.#text.startsWith(text);
    const last = this.current.at(-1)?.address;
    const hasLostEnd = last !== undefined && !register.some(({ address }) => address === last);
    const breaksOff = !endsWell(text) &&
      (isStart ? !/[\r\n]/.test(this.#text[text.length]!) : hasLostEnd && hasShortLastRow(text));
    if (breaksOff) throw new SpiderError(`${this.#path} breaks off in a row`);
    const isShort = isStart || hasLostEnd || (endsWell(this.#text) && !endsWell(text)) ||
      2 * register.length < this.current.length;
    if (isShort && !doubt) return void ([this.#stamp, this.#doubt] = [undefined, { stamp, since: now }]);
    [this.current, this.#text, this.#doubt] = [register, text, undefined];
    warnings.forEach((message) => this.#warn(message));
  }

  /** Reads the file again if it has changed. Never rejects. */
  renew(now: number): Promise<void> {
    return this.#read(now).catch((error) => this.#warn(`${causeOf(error)}; the register stays as it was`));
  }
}
