/** The cipher suites, key derivation and record protection of TLS 1.0 to 1.2 (RFC 2246, 4346, 5246 and 5288). */
import { Buffer } from "node:buffer";
import { createCipheriv, createDecipheriv, createHash, createHmac, randomBytes } from "node:crypto";
import { TLS_1_0, TLS_1_2, uint } from "./wire.ts";

export interface Suite {
  id: number;
  keyExchange: "rsa" | "ecdhe";
  keyLength: 16 | 32;
  /** GCM, or CBC with this hash for its MAC. */
  protection: "gcm" | "sha1" | "sha256";
}

/** Every TLS library that routers have shipped has one of these. */
export const SUITES: Suite[] = [
  { id: 0xc02f, keyExchange: "ecdhe", keyLength: 16, protection: "gcm" },
  { id: 0x009c, keyExchange: "rsa", keyLength: 16, protection: "gcm" },
  { id: 0x002f, keyExchange: "rsa", keyLength: 16, protection: "sha1" },
  { id: 0x0035, keyExchange: "rsa", keyLength: 32, protection: "sha1" },
  { id: 0x003c, keyExchange: "rsa", keyLength: 16, protection: "sha256" },
  { id: 0x003d, keyExchange: "rsa", keyLength: 32, protection: "sha256" },
  { id: 0xc013, keyExchange: "ecdhe", keyLength: 16, protection: "sha1" },
  { id: 0xc014, keyExchange: "ecdhe", keyLength: 32, protection: "sha1" },
];

const BLOCK = 16;
const MAC_LENGTHS = { gcm: 0, sha1: 20, sha256: 32 };

/** What the two sides have agreed on. */
export interface Agreement {
  version: number;
  suite: Suite;
}

function hmac(hash: string, key: Uint8Array, parts: Uint8Array[]): Buffer {
  return createHmac(hash, key).update(Buffer.concat(parts)).digest();
}

/** TLS's pseudorandom function: `length` bytes from a secret, a label and a seed. */
export function prf(
  secret: Buffer,
  { version, label, seed, length }: { version: number; label: string; seed: Buffer[]; length: number },
): Buffer {
  const input = Buffer.concat([Buffer.from(label), ...seed]);
  const expand = (hash: string, key: Buffer): Buffer => {
    let output: Buffer = Buffer.alloc(0);
    for (let link: Buffer = input; output.length < length;) {
      link = hmac(hash, key, [link]);
      output = Buffer.concat([output, hmac(hash, key, [link, input])]);
    }
    return output.subarray(0, length);
  };
  if (version === TLS_1_2) return expand("sha256", secret);
  const half = Math.ceil(secret.length / 2);
  const mask = expand("sha1", secret.subarray(-half));
  return Buffer.from(expand("md5", secret.subarray(0, half)).map((byte, i) => byte ^ mask.readUInt8(i)));
}

/** The digest of the handshake that a Finished message vouches for. */
export function transcriptHash(version: number, messages: Buffer[]): Buffer {
  const hashes = version === TLS_1_2 ? ["sha256"] : ["md5", "sha1"];
  return Buffer.concat(hashes.map((hash) => createHash(hash).update(Buffer.concat(messages)).digest()));
}

/** Protects, or unprotects, the records of one direction. */
export class RecordCipher {
  readonly #agreement: Agreement;
  readonly #macKey: Buffer;
  readonly #key: Buffer;
  #iv: Buffer;
  #sequence = 0;

  constructor(agreement: Agreement, { macKey, key, iv }: { macKey: Buffer; key: Buffer; iv: Buffer }) {
    this.#agreement = agreement;
    this.#macKey = macKey;
    this.#key = key;
    this.#iv = iv;
  }

  /** What the MAC covers besides the content. Its first 8 bytes count the records. */
  #context(type: number, length: number): Buffer {
    const { version } = this.#agreement;
    return Buffer.concat([
      uint(0, 2),
      uint(this.#sequence++, 6),
      uint(type, 1),
      uint(version, 2),
      uint(length, 2),
    ]);
  }

  seal(type: number, content: Buffer): Buffer {
    const { version, suite } = this.#agreement;
    const context = this.#context(type, content.length);
    if (suite.protection === "gcm") {
      const nonce = context.subarray(0, 8);
      const cipher = createCipheriv("aes-128-gcm", this.#key, Buffer.concat([this.#iv, nonce])).setAAD(
        context,
      );
      return Buffer.concat([nonce, cipher.update(content), cipher.final(), cipher.getAuthTag()]);
    }
    // TLS 1.0 chains records; later versions start each with a random block.
    const start = randomBytes(version === TLS_1_0 ? 0 : BLOCK);
    const plain = Buffer.concat([start, content, hmac(suite.protection, this.#macKey, [context, content])]);
    const padding = BLOCK - plain.length % BLOCK;
    const cipher = createCipheriv(`aes-${suite.keyLength * 8}-cbc`, this.#key, this.#iv).setAutoPadding(
      false,
    );
    const padded = Buffer.concat([plain, Buffer.alloc(padding, padding - 1)]);
    const sealed = Buffer.concat([cipher.update(padded), cipher.final()]);
    this.#iv = sealed.subarray(-BLOCK);
    return sealed;
  }

  /** Throws when the record is damaged. */
  open(type: number, sealed: Buffer): Buffer {
    const { version, suite } = this.#agreement;
    if (suite.protection === "gcm") {
      const content = sealed.subarray(8, -BLOCK);
      const cipher = createDecipheriv(
        "aes-128-gcm",
        this.#key,
        Buffer.concat([this.#iv, sealed.subarray(0, 8)]),
      );
      cipher.setAAD(this.#context(type, content.length)).setAuthTag(sealed.subarray(-BLOCK));
      return Buffer.concat([cipher.update(content), cipher.final()]);
    }
    const cipher = createDecipheriv(`aes-${suite.keyLength * 8}-cbc`, this.#key, this.#iv).setAutoPadding(
      false,
    );
    const padded = Buffer.concat([cipher.update(sealed), cipher.final()]);
    this.#iv = sealed.subarray(-BLOCK);
    const plain = padded.subarray(version === TLS_1_0 ? 0 : BLOCK, -1 - (padded.at(-1) ?? 0));
    const content = plain.subarray(0, -MAC_LENGTHS[suite.protection]);
    const mac = hmac(suite.protection, this.#macKey, [this.#context(type, content.length), content]);
    if (!mac.equals(plain.subarray(content.length))) throw new Error("a record is damaged");
    return content;
  }
}

/** The ciphers of both directions, from the master secret and the random values (the server's first). */
export function deriveCiphers(
  agreement: Agreement,
  { master, randoms }: { master: Buffer; randoms: Buffer[] },
): { client: RecordCipher; server: RecordCipher } {
  const { version, suite } = agreement;
  const block = prf(master, { version, label: "key expansion", seed: randoms, length: 160 });
  const mac = MAC_LENGTHS[suite.protection];
  const iv = suite.protection === "gcm" ? 4 : BLOCK;
  // The block holds both MAC keys, then both keys, then both IVs; the client's come first.
  const cipherOf = (side: 0 | 1): RecordCipher => {
    const cut = (offset: number, length: number): Buffer =>
      block.subarray(offset + side * length).subarray(0, length);
    return new RecordCipher(agreement, {
      macKey: cut(0, mac),
      key: cut(2 * mac, suite.keyLength),
      iv: cut(2 * (mac + suite.keyLength), iv),
    });
  };
  return { client: cipherOf(0), server: cipherOf(1) };
}
