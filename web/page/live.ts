/** Keeps a page that `watch` serves up to date, and says so when it cannot. */
import type { PageData, Status } from "../data/types.ts";
import { byId } from "./elements/dom.ts";
import { join } from "./mesh.ts";
import { state, update } from "./state.ts";

/** In milliseconds. The question and its answer are a few hundred bytes. */
const EVERY = 5000;
const PATIENCE = 120_000;

/** Fetches from the page's own server. The path is relative, for a proxy that serves it below a folder. */
export async function fetchJson<T>(path: string): Promise<T> {
  const response = await fetch(path, { signal: AbortSignal.timeout(PATIENCE) });
  if (!response.ok) throw new Error(`${path} answered ${response.status}`);
  return response.json();
}

/** Takes the newest round, and returns what is wrong with `watch` itself. */
async function refresh(): Promise<string> {
  const { round, failures } = await fetchJson<Status>("status.json");
  if (round && round !== state.mesh.data.round) {
    update({ mesh: join(await fetchJson<PageData>("data.json")) });
  }
  return Object.entries(failures).map(([part, cause]) => `The ${part} fails: ${cause}`).join("\n");
}

/** Does nothing in a file. */
export function startLive(): void {
  if (!state.mesh.data.round) return;
  let busy = false;
  const poll = async () => {
    if (busy || document.hidden) return;
    busy = true;
    const trouble = await refresh().catch(() =>
      "The server does not answer, so this page may be out of date."
    );
    if (byId("health").textContent !== trouble) byId("health").textContent = trouble;
    busy = false;
  };
  setInterval(poll, EVERY);
  document.addEventListener("visibilitychange", poll);
  poll();
}
