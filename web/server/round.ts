/** What the server says about one state of the mesh, by path. */
import type { MeshWithPast } from "../../monitor/past.ts";
import { type FormatName, FORMATS } from "../../views/export/mod.ts";
import { chronicleOf } from "../data/past.ts";
import { pageHtml, safeJson } from "../html.ts";
import type { Pages } from "./pages.ts";
import { prepare, problem, type Reply } from "./reply.ts";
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
  readonly id: string;
  readonly #mesh: MeshWithPast;
  readonly #pages: Pages;
  readonly #store = new Store();
  readonly #chronicles = new Store(KEPT_CHRONICLES);
  #data?: Promise<string>;

  constructor(mesh: MeshWithPast, { pages, id }: { pages: Pages; id: string }) {
    [this.#mesh, this.#pages, this.id] = [mesh, pages, id];
  }

  async #page(path: string): Promise<Reply> {
    // Awaited out of turn: a layout takes long, and the metrics need not wait for it.
    const data = await (this.#data ??= this.#pages.dataOf(this.#mesh, this.id));
    return this.#store.get(
      path,
      async () =>
        path === "/"
          ? { type: "text/html", text: await pageHtml(data, { ...this.#pages.options, served: true }) }
          : { type: "application/json", text: data },
    );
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
  answer({ pathname, searchParams }: URL): Promise<Reply> {
    if (pathname === "/past.json") return this.#chronicle(searchParams);
    if (pathname === "/metrics") return this.#export("prometheus");
    if (pathname === "/" || pathname === "/data.json") return this.#page(pathname);
    const [, name = ""] = /^\/export\/(\w+)$/.exec(pathname) ?? [];
    if (isFormat(name)) return this.#export(name);
    const exports = Object.keys(FORMATS).map((format) => `/export/${format}`).join(", ");
    return prepare(problem(404, `There is nothing here. Try /, /metrics, /healthz, ${exports}.`));
  }
}
