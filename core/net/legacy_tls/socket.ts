/**
 * A TLS client for the routers that the runtime's own refuses: those with TLS 1.0 or 1.1, or with an RSA-1024
 * certificate. No library covers them all (node-forge ends at TLS 1.1). It verifies nothing about the server.
 */
import { Buffer } from "node:buffer";
import { Duplex } from "node:stream";
import type { RecordCipher } from "./ciphers.ts";
import { Handshake } from "./handshake.ts";
import { uint, vector } from "./wire.ts";

const RECORD = { changeCipher: 20, alert: 21, handshake: 22, data: 23 };
const RECORD_HEAD = 5;
const MOST_CONTENT = 16 * 1024;
const MOST_HANDSHAKE = 64 * 1024;
const ALERTS: Record<number, string> = { 40: "no cipher in common", 70: "no protocol version in common" };

/** Plain text over a connected socket. Emits `secureConnect` when it can be written to, as `tls.TLSSocket` does. */
export class LegacyTlsSocket extends Duplex {
  readonly #socket: Duplex;
  readonly #handshake = new Handshake();
  #records: Buffer = Buffer.alloc(0);
  #messages: Buffer = Buffer.alloc(0);
  #sending?: RecordCipher;
  #receiving?: RecordCipher;
  #nextReceiving?: RecordCipher;
  #ended = false;

  constructor(socket: Duplex) {
    super();
    this.#socket = socket;
    socket.on("end", () => this.#end()).on("data", (piece: Buffer) => {
      try {
        this.#receive(piece);
      } catch (error) {
        this.destroy(error as Error);
      }
    });
    socket.write(this.#record(RECORD.handshake, this.#handshake.hello()));
  }

  #end(): void {
    this.#ended = true;
    this.push(null);
  }

  #record(type: number, content: Buffer): Buffer {
    const sealed = this.#sending?.seal(type, content) ?? content;
    return Buffer.concat([uint(type, 1), uint(this.#handshake.version, 2), vector(2, [sealed])]);
  }

  #receive(piece: Buffer): void {
    this.#records = Buffer.concat([this.#records, piece]);
    while (this.#records.length >= RECORD_HEAD && !this.#ended && !this.destroyed) {
      const type = this.#records.readUInt8(0);
      if (!Object.values(RECORD).includes(type)) throw new Error("the server does not speak TLS there");
      const end = RECORD_HEAD + this.#records.readUInt16BE(3);
      if (this.#records.length < end) return;
      const sealed = this.#records.subarray(RECORD_HEAD, end);
      this.#records = this.#records.subarray(end);
      this.#onRecord(type, this.#receiving?.open(type, sealed) ?? sealed);
    }
  }

  #onRecord(type: number, content: Buffer): void {
    if (type === RECORD.changeCipher) {
      this.#receiving = this.#nextReceiving;
    } else if (type === RECORD.alert) {
      const [level, code = 0] = content;
      if (code === 0) this.#end();
      else if (level !== 1) throw new Error(ALERTS[code] ?? `the server sent alert ${code}`);
    } else if (type === RECORD.data) {
      // TLS 1.0 servers send an empty record before each real one.
      if (this.#handshake.isDone && content.length > 0 && !this.push(content)) this.#socket.pause();
    } else if (!this.#handshake.isDone) {
      this.#onHandshake(content);
    }
  }

  #onHandshake(content: Buffer): void {
    this.#messages = Buffer.concat([this.#messages, content]);
    while (this.#messages.length >= 4 && !this.#handshake.isDone) {
      const end = 4 + this.#messages.readUIntBE(1, 3);
      if (end > MOST_HANDSHAKE) throw new Error("a message of the server is too long");
      if (this.#messages.length < end) return;
      const answer = this.#handshake.receive(this.#messages.subarray(0, end));
      this.#messages = this.#messages.subarray(end);
      if (!answer) continue;
      const clear = [
        this.#record(RECORD.handshake, answer.clear),
        this.#record(RECORD.changeCipher, uint(1, 1)),
      ];
      this.#sending = answer.ciphers.client;
      this.#nextReceiving = answer.ciphers.server;
      this.#socket.write(Buffer.concat([...clear, this.#record(RECORD.handshake, answer.finished)]));
    }
    if (this.#handshake.isDone) this.emit("secureConnect");
  }

  override _read(): void {
    this.#socket.resume();
  }

  override _write(data: Buffer, _encoding: string, done: (error?: Error | null) => void): void {
    const records: Buffer[] = [];
    for (let at = 0; at < data.length; at += MOST_CONTENT) {
      records.push(this.#record(RECORD.data, data.subarray(at, at + MOST_CONTENT)));
    }
    this.#socket.write(Buffer.concat(records), done);
  }
}
