/** Visits a list of routers: a bounded number at once, each at its aliases if need be, and a silent one twice. */
import { DeniedError } from "../model/errors.ts";
import { answered, ERROR_RANKS } from "../model/types.ts";
import { groupBy } from "../model/values.ts";
import { Places, type PoolOptions, type PoolPlace, runPool } from "./pool.ts";
import { type Attempt, attemptNode, isWhole, type ReadOptions } from "./read_node.ts";
import type { Target } from "./visit.ts";

/** From the start of a first try to the second, at least: olsrd needs a few seconds to find another route. */
const SECOND_TRY_SECONDS = 5;

export interface Progress {
  total: number;
  done: number;
  failed: number;
  /** The addresses that are begun and not finished, the earliest first. */
  waiting: ReadonlySet<string>;
}

export interface Result extends Pick<Attempt, "record" | "connecting"> {
  target: Target;
}

export interface VisitTargetsOptions extends ReadOptions, Pick<PoolOptions<unknown>, "wait"> {
  /** Nodes at once. */
  processes: number;
  /** Given in place of that, by a caller whose visits go on while it starts others. */
  places?: Places;
  /** Above 0, a router that was silent or had no route is asked once more, after the others. */
  retries?: number;
  /**
   * How many of a router's last visits in a row were silent. Those come first, so that their waiting overlaps the other
   * visits, and from two on they get no second try.
   */
  silences?: ReadonlyMap<string, number>;
  /** Set when `network` answers from these. A target without a port gets the one that it was recorded on. */
  recordings?: Target[];
  /** Called as each target is finished. A throw ends all visits. */
  onResult?: (result: Result) => void;
  /** Called before the first visit, and as each begins and ends. */
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
}

type TargetOptions = VisitTargetsOptions & { place: PoolPlace };

/** Asks at the main address, and where its web port is closed at each alias, until one answers. */
async function tryAddresses(target: Target, options: TargetOptions): Promise<Attempt> {
  const first = await attemptNode(target, options);
  if (!first.webPortIsClosed || first.record.status === "ok" || options.recordings) return first;
  let { spent } = first;
  for (const via of target.aliases ?? []) {
    if (spent >= options.timeout) break;
    const next = await attemptNode(target, { ...options, via, spent });
    if (answered(next.record) && rank(next) > rank(first)) return next;
    spent = next.spent;
  }
  return { ...first, spent };
}

function rank({ record }: Attempt): number {
  return record.status === "ok" ? Infinity : ERROR_RANKS[record.error.kind];
}

async function tryTwice(target: Target, options: TargetOptions): Promise<Attempt> {
  const [start, silences] = [performance.now(), options.silences?.get(target.address) ?? 0];
  options.place.isDoubtful = silences > 0;
  const first = await tryAddresses(target, options);
  // The pause counts against the node's time, but the wait for a place does not.
  const spent = Math.max(first.spent, SECOND_TRY_SECONDS);
  const mayPass = silences < 2 && (first.connecting === "silent" || first.connecting === "no-route");
  if (!mayPass || !options.retries || options.recordings || spent >= options.timeout) return first;
  options.debug?.(`${target.address}: will be asked once more`);
  await options.place.comeBack(start + SECOND_TRY_SECONDS * 1000 - performance.now());
  const second = await tryAddresses(target, { ...options, spent });
  return rank(second) >= rank(first) ? second : first;
}

/**
 * One result for each target, in their order. Rejects with the signal's reason, or with a `SpiderError` when the
 * fault is this machine's or the proxy's; no visit, socket or timer is left by then.
 */
export async function visitTargets(targets: Target[], options: VisitTargetsOptions): Promise<Result[]> {
  const { processes, onResult, onProgress, onWarning } = options;
  const recordedPorts = new Map(options.recordings?.map(({ address, port }) => [address, port]));
  const results = new Map<Target, Result>();
  const waiting = new Set<string>();
  let failed = 0;
  const warned = new Set<string>();
  const report = (): void => onProgress?.({ total: targets.length, done: results.size, failed, waiting });

  function warnOnce(message: string): void {
    if (!warned.has(message)) onWarning?.(message);
    warned.add(message);
  }

  async function visit(target: Target, turn: { place: PoolPlace; signal: AbortSignal }): Promise<void> {
    const { address, port = recordedPorts.get(address) } = target;
    waiting.add(address);
    report();
    const { record, connecting, exchanges } = await tryTwice({ ...target, port }, {
      ...options,
      ...turn,
      network: (host, place) => options.network(host, place, warnOnce),
    });
    options.record?.({ address, port }, exchanges, { read: isWhole(record) });
    const result = { target, record, connecting };
    onResult?.(result);
    results.set(target, result);
    waiting.delete(address);
    if (record.status === "error") failed++;
    report();
  }

  report();
  // Several ports of one address take their turns, so that a host has one connection at a time.
  const wasSilent = ({ address }: Target): number => Number(!!options.silences?.get(address));
  const hosts = [
    ...groupBy(targets.toSorted((a, b) => wasSilent(b) - wasSilent(a)), ({ address }) => address).values(),
  ];
  const visitRest = (onError: (error: unknown, target: Target) => void): Promise<void> =>
    runPool(hosts.filter((ports) => ports.some((target) => !results.has(target))), {
      size: options.places ?? processes,
      signal: options.signal,
      wait: options.wait,
      async work(ports, turn) {
        for (const target of ports) {
          if (!results.has(target)) await visit(target, turn).catch((error) => onError(error, target));
        }
      },
      onShrink: () =>
        warnOnce(
          "this machine is out of file descriptors, so fewer nodes are visited at once; raise `ulimit -n`",
        ),
    });
  // Those that the proxy denies come last. By then it has served another, or else it is the proxy that has failed.
  await visitRest((error, { address }) => {
    if (!(error instanceof DeniedError)) throw error;
    waiting.delete(address);
  });
  if (results.size < targets.length) {
    await visitRest((error) => {
      throw error;
    });
  }
  return targets.flatMap((target) => results.get(target) ?? []);
}
