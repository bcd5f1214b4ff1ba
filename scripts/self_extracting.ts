import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import launcher from "./launcher.sh" with { type: "text" };

/** The launcher is padded to this size, so that it can name the offsets of what follows it. */
const HEAD = 4096;

/** One file that `sh` runs: the launcher, then Deno and the bundle, each gzipped. `flags` go to `deno run`. */
export function selfExtracting(files: { deno: Uint8Array; bundle: Uint8Array }, flags: string[]): Uint8Array {
  const [bundle, deno] = [gzipSync(files.bundle), gzipSync(files.deno)];
  const values: Record<string, string | number> = {
    ID: createHash("sha256").update(bundle).update(deno).digest("hex").slice(0, 16),
    BUNDLE_START: HEAD + 1,
    BUNDLE_SIZE: bundle.length,
    DENO_START: HEAD + bundle.length + 1,
    DENO_SIZE: deno.length,
    FLAGS: flags.map((flag) => `'${flag}'`).join(" "),
  };
  const script = Buffer.from(launcher.replace(/@([A-Z_]+)@/g, (_, name) => String(values[name])));
  if (script.length > HEAD) throw new Error(`the launcher is longer than ${HEAD} bytes`);
  return Buffer.concat([script, Buffer.alloc(HEAD - script.length, "\n"), bundle, deno]);
}
