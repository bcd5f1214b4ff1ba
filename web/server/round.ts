/** What the server says about one state of the mesh, by path. */
import type { MeshWithPast, Past } from "../../monitor/past.ts";
import { type FormatName, FORMATS } from "../../views/export/mod.ts";
import { alarmOf, downNow, pageIncident } from "../data/incidents.ts";
import { momentOf } from "../data/moments.ts";
import { chronicleOf } from "../data/past.ts";
import { timelineOf } from "../data/timeline.ts";
import type { Span } from "../data/types.ts";
import { pageHtml, safeJson } from "../html.ts";
import type { PageOptions } from "../options.ts";
import type { Pages } from "./pages.ts";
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
const KEPT_OF_THE_PAST = 32;

function isFormat(name: string): name is FormatName {
  return Object.hasOwn(FORMATS, name);
}

function jsonOf(data: unknown): Content {
  return { type: "application/json", text: safeJson(data) };
}

/** Answers for the span in `from=MS&to=MS`. */
function withSpan(query: URLSearchParams, dataOf: (span: Span) => unknown): Content {
  const [from = NaN, to = NaN] = ["from", "to"].map((key) =>
    Number(/^\d{1,14}$/.exec(query.get(key) ?? "")?.[0])
  );
  return from <= to
    ? jsonOf(dataOf({ from, to }))
    : problem(400, "Give from and to, in milliseconds since 1970.");
}

type Question = (mesh: MeshWithPast & { past: Past }, query: URLSearchParams, page: PageOptions) => Content;

/** What a page can ask of the history, by path. */
const QUESTIONS: Record<string, Question> = {
  "/past.json"(mesh, query) {
    const router = mesh.byAddress.get(query.get("router") ?? "")?.id;
    if (!router) return problem(404, "There is no history of such a router.");
    return withSpan(query, (span) => chronicleOf(mesh, { router, ...span }));
  },
  "/timeline.json": (mesh, query) => withSpan(query, (span) => timelineOf(mesh, span)),
  "/moment.json"(mesh, query, { check }) {
    const incident = mesh.past.incident(query.get("incident") ?? "");
    if (!incident) return problem(404, "There is no such incident.");
    return jsonOf(momentOf(mesh, pageIncident(mesh, incident), check));
  },
};

export class Round {
  /** By this an open page knows that there is something new, also after a restart. */
  readonly id: string;
  readonly #mesh: MeshWithPast;
  readonly #pages: Pages;
  readonly #store = new Store();
  readonly #pastStore = new Store(KEPT_OF_THE_PAST);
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

  #past(question: Question, { pathname, search, searchParams }: URL): Promise<Reply> {
    const [mesh, { past }] = [this.#mesh, this.#mesh];
    if (!past) return prepare(problem(404, "There is no history."));
    return this.#pastStore.get(
      pathname + search,
      () => question({ ...mesh, past }, searchParams, this.#pages.options),
    );
  }

  /** All that a hidden tab asks for. It needs no layout and no checks. */
  #alarm(): Promise<Reply> {
    return this.#store.get(
      "alarm",
      () => jsonOf(alarmOf(this.#mesh, downNow(this.#mesh, this.#pages.options.check))),
    );
  }

  /** Returns the reply for a URL, which is a 404 if there is none. */
  answer(url: URL): Promise<Reply> {
    const { pathname } = url;
    const question = QUESTIONS[pathname];
    if (question) return this.#past(question, url);
    if (pathname === "/alarm.json") return this.#alarm();
    if (pathname === "/metrics") return this.#export("prometheus");
    if (pathname === "/" || pathname === "/data.json") return this.#page(pathname);
    const [, name = ""] = /^\/export\/(\w+)$/.exec(pathname) ?? [];
    if (isFormat(name)) return this.#export(name);
    const exports = Object.keys(FORMATS).map((format) => `/export/${format}`).join(", ");
    return prepare(problem(404, `There is nothing here. Try /, /metrics, /healthz, ${exports}.`));
  }
}
