/** What the server says about one state of the mesh, by path. */
import { randomUUID } from "node:crypto";
import type { Mesh } from "../../core/mesh/mesh.ts";
import { type FormatName, FORMATS } from "../../views/export/mod.ts";
import { pageData } from "../data/mod.ts";
import type { PageData } from "../data/types.ts";
import { pageHtml, safeJson } from "../html.ts";
import type { Drafter } from "../layout/drafter.ts";
import type { PageOptions } from "../options.ts";
import { type Content, prepare, problem, type Reply } from "./reply.ts";
import { Store } from "./store.ts";

const MEDIA_TYPES: Partial<Record<FormatName, string>> = {
  netjson: "application/json",
  meshviewer: "application/json",
  prometheus: "text/plain; version=0.0.4",
  geojson: "application/geo+json",
  jsonl: "application/jsonl",
};

function isFormat(name: string): name is FormatName {
  return Object.hasOwn(FORMATS, name);
}

export class Round {
  /** By this an open page knows that there is something new, also after a restart. */
  readonly id: string = randomUUID();
  readonly #mesh: Mesh;
  readonly #page: PageOptions;
  readonly #drafter: Drafter;
  readonly #store = new Store();
  #data?: Promise<string>;

  constructor(mesh: Mesh, { page, drafter }: { page: PageOptions; drafter: Drafter }) {
    [this.#mesh, this.#page, this.#drafter] = [mesh, page, drafter];
  }

  /** The page's data, as JSON. */
  #json(): Promise<string> {
    return this.#data ??= pageData(this.#mesh, { ...this.#page, drafter: this.#drafter })
      .then((data) => safeJson({ ...data, round: this.id } satisfies PageData));
  }

  async #html(): Promise<Content> {
    return { type: "text/html", text: await pageHtml(await this.#json(), { ...this.#page, served: true }) };
  }

  #export(name: FormatName): Promise<Reply> {
    return this.#store.get(name, () => ({
      type: MEDIA_TYPES[name] ?? "text/plain",
      text: FORMATS[name].write(this.#mesh, new Date()),
    }));
  }

  /** Returns the reply for a URL, which is a 404 if there is none. */
  async answer({ pathname }: URL): Promise<Reply> {
    if (pathname === "/metrics") return await this.#export("prometheus");
    if (pathname === "/" || pathname === "/data.json") {
      // Awaited out of turn: a layout takes long, and the metrics need not wait for it.
      const text = await this.#json();
      return this.#store.get(
        pathname,
        () => pathname === "/" ? this.#html() : { type: "application/json", text },
      );
    }
    const [, name = ""] = /^\/export\/(\w+)$/.exec(pathname) ?? [];
    if (isFormat(name)) return this.#export(name);
    const exports = Object.keys(FORMATS).map((format) => `/export/${format}`).join(", ");
    return prepare(problem(404, `There is nothing here. Try /, /metrics, /healthz, ${exports}.`));
  }
}
