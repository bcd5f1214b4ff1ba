/** Writes what routers answered as recordings. */
import * as fs from "node:fs";
import { join } from "node:path";
import type { Target } from "../crawl/visit.ts";
import { withContext } from "../model/errors.ts";
import { compact } from "../model/values.ts";
import type { Exchange } from "../net/session.ts";
import type { Reply } from "../net/transport.ts";
import { assertWritable, writeOutput } from "../system/files.ts";
import { toJson } from "../text/format.ts";
import { MANIFEST, type Manifest, RECORDING_VERSION } from "./format.ts";

/** Cookies are credentials; the others describe the transfer, and the file holds the plain body. */
const LEFT_OUT =
  /^(set-cookie2?|cookie|authorization|content-length|content-encoding|transfer-encoding|connection)$/;
/** The names that `pageName` gives, and so the only files that a new recording clears away. */
const PAGE_NAME = /^\d{3,}-[\w.-]*\.(html|json|txt)$/;

function safeName(text: string): string {
  return text.replace(/[^\w.-]+/g, "_").replace(/^[.-]/, "_").slice(0, 80);
}

function pageName(number: number, { path, reply }: { path: string; reply: Reply }): string {
  const first = String.fromCharCode(...reply.body.subarray(0, 64)).trimStart().charAt(0);
  const ending = first === "<" ? "html" : first === "{" || first === "[" ? "json" : "txt";
  const stem = safeName(path.replace(/^\/+/, "").replace(/\.(html|json|txt)$/, "")) || "index";
  return `${String(number).padStart(3, "0")}-${stem}.${ending}`;
}

/** Clears away an earlier recording. But a router that is down today must not cost its pages: they are set aside. */
function makeRoom(folder: string, { answered }: { answered: boolean }): void {
  const names = fs.readdirSync(folder);
  const kept = `${MANIFEST}.old`;
  if (answered) {
    for (const name of names) if (PAGE_NAME.test(name) || name === kept) fs.rmSync(join(folder, name));
  } else if (
    names.includes(MANIFEST) && !names.includes(kept) && names.some((name) => PAGE_NAME.test(name))
  ) {
    fs.renameSync(join(folder, MANIFEST), join(folder, kept));
  }
}

/** Saves visits below one folder, each in a folder named after the address. Throws a `SpiderError` when it cannot. */
export class Recorder {
  readonly #root: string;
  readonly #options: Manifest["options"];
  /** A router is visited twice when it also gave the topology. */
  readonly #written = new Map<string, Pick<Manifest, "pages" | "failures">>();

  constructor(root: string, options: Manifest["options"]) {
    this.#root = root;
    this.#options = options;
    withContext(`cannot write ${root}`, () => fs.mkdirSync(root, { recursive: true }));
    assertWritable(join(root, MANIFEST));
  }

  save({ address, port }: Target, exchanges: Exchange[]): void {
    const folder = join(this.#root, safeName(address));
    const earlier = this.#written.get(address);
    const now: Pick<Manifest, "pages" | "failures"> = { pages: [], failures: [] };
    withContext(`cannot write ${folder}`, () => {
      fs.mkdirSync(folder, { recursive: true });
      if (!earlier) makeRoom(folder, { answered: exchanges.some((exchange) => "reply" in exchange) });
      for (const exchange of exchanges) {
        const { path, port, method, body } = exchange.request;
        const asked = compact({ path, port, method, bodyIncludes: body === undefined ? undefined : [body] });
        if ("failure" in exchange) {
          now.failures.push({ ...asked, ...exchange.failure.failure });
          continue;
        }
        const { reply } = exchange;
        const file = pageName((earlier?.pages.length ?? 0) + now.pages.length + 1, { path, reply });
        fs.writeFileSync(join(folder, file), reply.body);
        const headers = Object.fromEntries([...reply.headers].filter(([name]) => !LEFT_OUT.test(name)));
        now.pages.push({
          ...asked,
          status: reply.status,
          headers,
          file,
          truncated: reply.truncated || undefined,
        });
      }
    });
    const keyOf = (entry: Manifest["pages" | "failures"][number]): string =>
      toJson([entry.port, entry.path, entry.bodyIncludes]);
    const askedAgain = new Set([...now.pages, ...now.failures].map(keyOf));
    const all = {
      pages: [...earlier?.pages.filter((page) => !askedAgain.has(keyOf(page))) ?? [], ...now.pages],
      failures: [
        ...earlier?.failures.filter((failure) => !askedAgain.has(keyOf(failure))) ?? [],
        ...now.failures,
      ],
    };
    this.#written.set(address, all);
    const manifest = {
      version: RECORDING_VERSION,
      address,
      port,
      origin: "captured",
      options: this.#options,
      ...all,
    };
    writeOutput(join(folder, MANIFEST), `${toJson(manifest, 2)}\n`);
  }
}
