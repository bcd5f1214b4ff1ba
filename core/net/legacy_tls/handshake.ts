/** The client's side of a TLS 1.0 to 1.2 handshake, without I/O. It trusts any server, as the crawl does. */
import { Buffer } from "node:buffer";
import { constants, createECDH, publicEncrypt, randomBytes, X509Certificate } from "node:crypto";
import { type Agreement, deriveCiphers, prf, type RecordCipher, SUITES, transcriptHash } from "./ciphers.ts";
import { Cursor, TLS_1_0, TLS_1_2, uint, vector } from "./wire.ts";

const MESSAGE = {
  clientHello: 1,
  serverHello: 2,
  certificate: 11,
  serverKeyExchange: 12,
  certificateRequest: 13,
  serverHelloDone: 14,
  clientKeyExchange: 16,
  finished: 20,
};
const CURVES = new Map([[23, "prime256v1"], [24, "secp384r1"]]);
/** RSA with SHA-256, SHA-384, SHA-512, SHA-1 and MD5, and RSA-PSS with SHA-256. */
const SIGNATURES = [0x0401, 0x0501, 0x0601, 0x0201, 0x0101, 0x0804];
/** Listed among the suites, it says that we never renegotiate unsafely. */
const SAFE_RENEGOTIATION = 0x00ff;

/** What the client sends after the server's hello: `clear`, then the change of cipher, then `finished`. */
export interface Answer {
  clear: Buffer;
  finished: Buffer;
  ciphers: { client: RecordCipher; server: RecordCipher };
}

/** Its methods throw an `Error` that says why the server cannot be talked to. */
export class Handshake {
  version = TLS_1_0;
  isDone = false;
  readonly #random = randomBytes(32);
  readonly #transcript: Buffer[] = [];
  readonly #received = new Map<number, Buffer>();

  #message(type: number, parts: Buffer[]): Buffer {
    const message = Buffer.concat([uint(type, 1), vector(3, parts)]);
    this.#transcript.push(message);
    return message;
  }

  #from(type: number): Cursor {
    const body = this.#received.get(type);
    if (!body) throw new Error("the server left out a step");
    return new Cursor(body);
  }

  hello(): Buffer {
    const list = (ids: number[]): Buffer => vector(2, ids.map((id) => uint(id, 2)));
    const extension = (type: number, content: Buffer): Buffer =>
      Buffer.concat([uint(type, 2), vector(2, [content])]);
    const nothingOptional = vector(1, [uint(0, 1)]);
    return this.#message(MESSAGE.clientHello, [
      uint(TLS_1_2, 2),
      this.#random,
      vector(1, []), // no session to resume
      list([...SUITES.map(({ id }) => id), SAFE_RENEGOTIATION]),
      nothingOptional, // no compression
      vector(2, [
        extension(10, list([...CURVES.keys()])),
        extension(11, nothingOptional), // uncompressed points
        extension(13, list(SIGNATURES)),
      ]),
    ]);
  }

  /** Takes one whole message, and returns the answer when it is the client's turn. */
  receive(message: Buffer): Answer | undefined {
    const type = message.readUInt8(0);
    if (this.#received.has(type)) throw new Error("the server repeats itself");
    this.#received.set(type, message.subarray(4));
    this.#transcript.push(message);
    this.isDone = type === MESSAGE.finished && this.#received.has(MESSAGE.serverHelloDone);
    return type === MESSAGE.serverHelloDone ? this.#answer() : undefined;
  }

  #answer(): Answer {
    const hello = this.#from(MESSAGE.serverHello);
    const version = hello.uint(2);
    if (version < TLS_1_0 || version > TLS_1_2) throw new Error("the server speaks none of TLS 1.0 to 1.2");
    this.version = version;
    const serverRandom = hello.take(32);
    hello.vector(1);
    const chosen = hello.uint(2);
    const suite = SUITES.find(({ id }) => id === chosen);
    if (!suite) throw new Error("the server chose a cipher that was not offered");
    const agreement: Agreement = { version, suite };

    const { secret, share } = suite.keyExchange === "rsa" ? this.#rsaSecret() : this.#ecdheSecret();
    const asked = this.#received.has(MESSAGE.certificateRequest);
    const clear = Buffer.concat([
      ...asked ? [this.#message(MESSAGE.certificate, [vector(3, [])])] : [],
      this.#message(MESSAGE.clientKeyExchange, [share]),
    ]);
    const master = prf(secret, {
      version,
      label: "master secret",
      seed: [this.#random, serverRandom],
      length: 48,
    });
    const seed = [transcriptHash(version, this.#transcript)];
    return {
      clear,
      finished: this.#message(MESSAGE.finished, [
        prf(master, { version, label: "client finished", seed, length: 12 }),
      ]),
      ciphers: deriveCiphers(agreement, { master, randoms: [serverRandom, this.#random] }),
    };
  }

  #rsaSecret(): { secret: Buffer; share: Buffer } {
    const certificate = new Cursor(this.#from(MESSAGE.certificate).vector(3)).vector(3);
    const key = new X509Certificate(certificate).publicKey.export({ type: "spki", format: "pem" });
    const secret = Buffer.concat([uint(TLS_1_2, 2), randomBytes(46)]);
    return {
      secret,
      share: vector(2, [publicEncrypt({ key, padding: constants.RSA_PKCS1_PADDING }, secret)]),
    };
  }

  #ecdheSecret(): { secret: Buffer; share: Buffer } {
    const parameters = this.#from(MESSAGE.serverKeyExchange);
    parameters.uint(1);
    const curve = CURVES.get(parameters.uint(2));
    if (!curve) throw new Error("the server chose a curve that was not offered");
    const ours = createECDH(curve);
    const share = vector(1, [ours.generateKeys()]);
    return { secret: ours.computeSecret(parameters.vector(1)), share };
  }
}
