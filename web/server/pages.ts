/** Makes the page's data round after round, and keeps between rounds what is slow to make. */
import type { MeshWithPast } from "../../monitor/past.ts";
import { pageData } from "../data/mod.ts";
import { safeJson } from "../html.ts";
import { Drafter } from "../layout/drafter.ts";
import type { PageOptions } from "../options.ts";
import { LinkDays } from "./link_days.ts";

export class Pages {
  readonly options: PageOptions;
  readonly #drafter = new Drafter();
  readonly #days = new LinkDays();
  #last: Promise<unknown> = Promise.resolve();

  constructor(options: PageOptions) {
    this.options = options;
  }

  /** Returns the data of a round, as JSON. Each round waits for the one before. */
  dataOf(mesh: MeshWithPast, round: string): Promise<string> {
    const data = this.#last.then(async () => {
      const past = mesh.past && await this.#days.keep(mesh.past);
      return safeJson(await pageData({ ...mesh, past }, { ...this.options, drafter: this.#drafter, round }));
    });
    this.#last = data.then(() => {}, () => {});
    return data;
  }
}
