/** The server of `watch`. It answers from what it was last given, and never asks a router. */
import type { Mesh } from "../../core/mesh/mesh.ts";
import { compact } from "../../core/model/values.ts";
import type { Health, Status } from "../data/types.ts";
import type { PageOptions } from "../options.ts";
import { listen, type Listener, type ListenOptions } from "./listener.ts";
import { Pages } from "./pages.ts";
import { type Content, json, prepare, problem } from "./reply.ts";
import { Round } from "./round.ts";

export type { Health };

export interface Site extends Listener {
  /** Serves this mesh from now on. It returns at once: a reply is made when it is first asked for. */
  publish(mesh: Mesh): void;
  /** Sets what `/healthz` and the page say. Every reader sees the messages, so they must hold no secret. */
  setHealth(health: Health): void;
}

/** A browser that is shown this tries again by itself. */
const NOT_YET = problem(503, "The mesh has not been read yet. /healthz says how that goes.", {
  "Retry-After": "5",
  "Refresh": "5",
});

function healthz({ lastRound, failures }: Health): Content {
  const ok = lastRound !== undefined && Object.keys(failures).length === 0;
  return { ...json({ ok, lastRound, failures }), status: ok ? 200 : 503 };
}

/** Starts the server. Rejects with a `SpiderError` when it cannot listen. */
export async function serve(
  { page = {}, ...options }: ListenOptions & { page?: PageOptions },
): Promise<Site> {
  const pages = new Pages(page);
  let round: Round | undefined;
  let health: Health = { failures: {} };
  const listener = await listen(options, (url) => {
    if (url.pathname === "/healthz") return prepare(healthz(health));
    if (url.pathname === "/status.json") {
      return prepare(json({ ...health, round: round?.id } satisfies Status));
    }
    return round?.answer(url) ?? prepare(NOT_YET);
  });
  return {
    ...listener,
    publish(mesh) {
      round = new Round(mesh, pages);
    },
    setHealth({ lastRound, failures }) {
      health = { lastRound, failures: compact(failures) };
    },
  };
}
