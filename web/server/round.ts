/** What the server says about one state of the mesh, by path. */
import { randomUUID } from "node:crypto";
import type { Mesh } from "../../core/mesh/mesh.ts";
import { type FormatName, FORMATS } from "../../views/export/mod.ts";
import { pageData } from "../data/mod.ts";
import { chronicleOf } from "../data/past.ts";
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

/** Readers can ask for any stretch of the history, so only the latest few are kept. */
const KEPT_CHRONICLES = 32;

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
  readonly #chronicles = new Store(KEPT_CHRONICLES);
  #data?: Promise<string>;

  constructor(mesh: Mesh, { page, drafter }: { page: PageOptions; drafter: Drafter }) {
    [this.#mesh, this.#page, this.#drafter] = [mesh, page, drafter];
  }

  /** The page's data, as JSON. */
  #json(): Promise<string> {
    return this.#data ??= pageData(this.#mesh, { ...this.#page, drafter: this.#drafter, round: this.id })
      .then(safeJson);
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

  /** `?router=ID&from=MS&to=MS` */
  #chronicle(query: URLSearchParams): Promise<Reply> {
    const [mesh, { past }] = [this.#mesh, this.#mesh];
    const router = mesh.byAddress.get(query.get("router") ?? "")?.id;
    const [from = NaN, to = NaN] = ["from", "to"].map((key) =>
      Number(/^\d{1,14}$/.exec(query.get(key) ?? "")?.[0])
    );
    if (!past || !router) return prepare(problem(404, "There is no history of such a router."));
    if (!(from <= to)) return prepare(problem(400, "Give from and to, in milliseconds since 1970."));
    return this.#chronicles.get(`${router} ${from} ${to}`, () => ({
      type: "application/json",
      text: safeJson(chronicleOf({ ...mesh, past }, { router, from, to })),
    }));
  }

  /** Returns the reply for a URL, which is a 404 if there is none. */
  async answer({ pathname, searchParams }: URL): Promise<Reply> {
    if (pathname === "/past.json") return this.#chronicle(searchParams);
    if (pathname === "/metrics") return this.#export("prometheus");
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
