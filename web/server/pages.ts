/** Makes the page's data round after round, and keeps the drawing between them. */
import type { MeshWithPast } from "../../monitor/past.ts";
import { pageData } from "../data/mod.ts";
import { safeJson } from "../html.ts";
import { Drafter } from "../layout/drafter.ts";
import type { PageOptions } from "../options.ts";

export class Pages {
  readonly options: PageOptions;
  readonly #drafter = new Drafter();
  #last: Promise<unknown> = Promise.resolve();

  constructor(options: PageOptions) {
    this.options = options;
  }

  /** Returns the data of a round, as JSON. Each round waits for the one before. */
  dataOf(mesh: MeshWithPast, round: string): Promise<string> {
    const data = this.#last.then(async () =>
      safeJson(await pageData(mesh, { ...this.options, drafter: this.#drafter, round }))
    );
    this.#last = data.then(() => {}, () => {});
    return data;
  }
}
