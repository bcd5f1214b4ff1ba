/** Writes what routers answered as recordings. */
import * as fs from "node:fs";
import { join } from "node:path";
import type { Target } from "../crawl/visit.ts";
import { withContext } from "../model/errors.ts";
import { compact } from "../model/values.ts";
import type { Exchange } from "../net/session.ts";
import type { Request } from "../net/transport.ts";
import { assertWritable, writeOutput } from "../system/files.ts";
import { toJson } from "../text/format.ts";
import { withoutSecrets } from "./cookies.ts";
import { clearPages, dropSetAside, isGoodPage, pageName, safeName, setAside } from "./folder.ts";
import { type Asked, headerNames, MANIFEST, type Manifest, RECORDING_VERSION } from "./format.ts";

/** The first are credentials; the others describe the transfer, and the file holds the plain body. */
const LEFT_OUT =
  /^(set-cookie2|cookie|authorization|content-length|content-encoding|transfer-encoding|connection)$/;

interface Written extends Pick<Manifest, "pages" | "failures"> {
  /** Whether a visit has read the router, and lost no page. */
  isComplete: boolean;
}

function askedOf(request: Request): Asked {
  const { path, port, method, body } = request;
  const names = headerNames(request);
  return compact({
    path,
    port,
    method,
    bodyIncludes: body === undefined ? undefined : [body],
    sentHeaders: names.length > 0 ? names : undefined,
  });
}

function keyOf({ port, path, bodyIncludes, sentHeaders }: Asked): string {
  return toJson([port, path, bodyIncludes, sentHeaders]);
}

/** A missing page or a closed port is how the router is; a server error or a lost reply is a bad day. */
function lostAPage(exchanges: Exchange[]): boolean {
  const open = new Set(
    exchanges.filter((exchange) => "reply" in exchange).map(({ request }) => request.port),
  );
  return exchanges.some((exchange) =>
    "reply" in exchange
      ? exchange.reply.status >= 500 || exchange.reply.truncated
      : open.has(exchange.request.port)
  );
}

/** Saves visits below one folder, each in a folder named after the address. Throws a `SpiderError` when it cannot. */
export class Recorder {
  readonly #root: string;
  readonly #options: Manifest["options"];
  /** A router is visited again when it also gave the topology, or did not answer at first. */
  readonly #written = new Map<string, Written>();

  constructor(root: string, options: Manifest["options"]) {
    this.#root = root;
    this.#options = options;
    withContext(`cannot write ${root}`, () => fs.mkdirSync(root, { recursive: true }));
    assertWritable(join(root, MANIFEST));
  }

  /** Adds a visit. Only one that has `read` the router, and lost no page, replaces good pages of earlier ones. */
  save({ address, port }: Target, visited: Exchange[], { read } = { read: true }): void {
    const folder = join(this.#root, safeName(address));
    const earlier = this.#written.get(address);
    const isComplete = read && !lostAPage(visited);
    const better = new Set(isComplete ? [] : earlier?.pages.filter(isGoodPage).map(keyOf));
    const exchanges = withoutSecrets(visited).filter(({ request }) => !better.has(keyOf(askedOf(request))));
    const askedAgain = new Set(exchanges.map(({ request }) => keyOf(askedOf(request))));
    const pages = earlier?.pages.filter((page) => !askedAgain.has(keyOf(page))) ?? [];
    const failures = earlier?.failures.filter((failure) => !askedAgain.has(keyOf(failure))) ?? [];

    withContext(`cannot write ${folder}`, () => {
      fs.mkdirSync(folder, { recursive: true });
      if (isComplete) dropSetAside(folder);
      else if (!earlier) setAside(folder);
      let number = clearPages(folder, pages.map(({ file }) => file));
      for (const exchange of exchanges) {
        const asked = askedOf(exchange.request);
        if ("failure" in exchange) {
          failures.push({ ...asked, ...exchange.failure.failure });
          continue;
        }
        const { reply } = exchange;
        const file = pageName(++number, { path: asked.path, reply });
        fs.writeFileSync(join(folder, file), reply.body);
        const headers = Object.fromEntries([...reply.headers].filter(([name]) => !LEFT_OUT.test(name)));
        pages.push({
          ...asked,
          status: reply.status,
          headers,
          file,
          truncated: reply.truncated || undefined,
        });
      }
    });
    const written = { pages, failures, isComplete: isComplete || earlier?.isComplete === true };
    this.#written.set(address, written);
    const manifest = {
      version: RECORDING_VERSION,
      address,
      port,
      origin: "captured",
      options: this.#options,
      incomplete: !written.isComplete || undefined,
      pages,
      failures,
    };
    writeOutput(join(folder, MANIFEST), `${toJson(manifest, 2)}\n`);
  }
}
