/**
 * A mesh as one web page. data/ works out what the page shows, with layout/ for where each router lies.
 * page/ is what runs in the browser, and server/ serves it all for `watch`.
 */
import type { Mesh } from "../core/mesh/mesh.ts";
import { pageData } from "./data/mod.ts";
import { pageHtml, safeJson } from "./html.ts";
import type { PageOptions } from "./options.ts";

/** Returns a page that needs no server, always the same for one mesh and one `check.now`. Rejects as `examine` throws. */
export async function htmlReport(mesh: Mesh, options: PageOptions = {}): Promise<string> {
  return pageHtml(safeJson(await pageData(mesh, options)), options);
}
