/** The server of `watch`. It answers from what it was last given, and never asks a router. */
import { randomUUID } from "node:crypto";
import { compact, once } from "../../core/model/values.ts";
import type { MeshWithPast } from "../../monitor/past.ts";
import type { Health, Progress, Status } from "../data/types.ts";
import type { PageOptions } from "../options.ts";
import { describeProgress } from "../progress.ts";
import { listen, type Listener, type ListenOptions } from "./listener.ts";
import { Pages } from "./pages.ts";
import { type Content, json, prepare, problem } from "./reply.ts";
import { Round } from "./round.ts";

export type { Health };

export interface Site extends Listener {
  /** Serves a newer mesh from now on. It returns at once: the mesh and each reply are made when first asked for. */
  publish(mesh: () => MeshWithPast): void;
  /**
   * Sets what `/healthz` and the page say. Every reader sees the messages, so they must hold no secret.
   * Unless it is called again within `nextWithin` milliseconds, they say that the rounds have stopped.
   */
  setHealth(health: Health, nextWithin?: number): void;
  /** Sets how far the first visits are, for the page to show; undefined once they are over. */
  setProgress(progress: Progress | undefined): void;
}

/** A browser that is shown this tries again by itself. */
function notYet(progress: Progress | undefined): Content {
  const news = progress ? describeProgress(progress) : "/healthz says how that goes.";
  return problem(503, `The mesh has not been read yet. ${news}`, { "Retry-After": "5", "Refresh": "5" });
}

function healthz({ lastRound, failures }: Health): Content {
  const ok = lastRound !== undefined && Object.keys(failures).length === 0;
  return { ...json({ ok, lastRound, failures }), status: ok ? 200 : 503 };
}

/** Starts the server. Rejects with a `SpiderError` when it cannot listen. */
export async function serve(
  { page = {}, ...options }: ListenOptions & { page?: PageOptions },
): Promise<Site> {
  const pages = new Pages(page);
  let [id, round] = ["", (): Round | undefined => undefined];
  let last = { health: { failures: {} } as Health, deadline: Infinity };
  let progress: Progress | undefined;
  // A mesh that cannot be made is a failed reply, and not the end of the server.
  const listener = await listen(options, async (url) => {
    const { lastRound, failures } = last.health;
    // By a clock that nobody sets.
    const hasStopped = performance.now() > last.deadline;
    const health = {
      lastRound,
      failures: hasStopped ? { ...failures, rounds: `none has ended since ${lastRound}` } : failures,
    };
    if (url.pathname === "/healthz") return prepare(healthz(health));
    if (url.pathname === "/status.json") {
      return prepare(json({ ...health, round: id || undefined, progress } satisfies Status));
    }
    return await (round()?.answer(url) ?? prepare(notYet(progress)));
  });
  return {
    ...listener,
    publish(meshNow) {
      const own = id = randomUUID();
      round = once(() => new Round(meshNow(), { pages, id: own }));
    },
    setProgress: (next) => void (progress = next),
    setHealth({ lastRound, failures }, nextWithin = Infinity) {
      last = { health: { lastRound, failures: compact(failures) }, deadline: performance.now() + nextWithin };
    },
  };
}
