/** Keeps a page that `watch` serves up to date, and says so when it cannot. */
import type { Alarm, PageData, Progress, Span, Status } from "../data/types.ts";
import { describeProgress } from "../progress.ts";
import { byId } from "./elements/dom.ts";
import { join } from "./mesh.ts";
import { state, update } from "./state.ts";
import { showAlarm } from "./tab.ts";

/** In milliseconds. The question and its answer are a few hundred bytes. */
const EVERY = 5000;
const PATIENCE = 120_000;

const OUT_OF_DATE: Alarm = { text: "out of date", level: "quiet" };

/** Fetches from the page's own server. The path is relative, for a proxy that serves it below a folder. */
export async function fetchJson<T>(path: string): Promise<T> {
  const response = await fetch(path, { signal: AbortSignal.timeout(PATIENCE) });
  if (!response.ok) throw new Error(`${path} answered ${response.status}`);
  return response.json();
}

/** Returns a span as the server takes it. */
export function spanQuery({ from, to }: Span): URLSearchParams {
  return new URLSearchParams({ from: String(from), to: String(to) });
}

function showProgress(progress: Progress | undefined): void {
  const box = byId("progress");
  box.hidden = !progress;
  if (!progress) return;
  box.querySelector("span")!.textContent = describeProgress(progress);
  Object.assign(box.querySelector("progress")!, { max: progress.total, value: progress.done });
}

/** What the tab says, and of which round. It is newer than the mesh while the tab is hidden. */
let latest: Pick<PageData, "alarm" | "round"> = state.mesh.data;

/** Takes the newest round, and returns what is wrong with `watch` itself. */
async function refresh(): Promise<string> {
  const { round, failures, progress } = await fetchJson<Status>("status.json");
  showProgress(progress);
  if (round && !document.hidden && round !== state.mesh.data.round) {
    update({ mesh: join(await fetchJson<PageData>("data.json")) });
    latest = state.mesh.data;
  } else if (round && round !== latest.round) {
    latest = { round, alarm: await fetchJson<Alarm>("alarm.json") };
  }
  showAlarm(failures.rounds ? OUT_OF_DATE : latest.alarm);
  return Object.entries(failures).map(([part, cause]) => `The ${part} fails: ${cause}`).join("\n");
}

/** Does nothing in a file. */
export function startLive(): void {
  if (!state.mesh.data.round) return;
  let busy = false;
  const poll = async () => {
    if (busy) return;
    busy = true;
    const trouble = await refresh().catch(() => {
      showAlarm(OUT_OF_DATE);
      return "The server does not answer, so this page may be out of date.";
    });
    if (byId("health").textContent !== trouble) byId("health").textContent = trouble;
    busy = false;
  };
  setInterval(poll, EVERY);
  document.addEventListener("visibilitychange", poll);
  poll();
}
