/** One visit to one router: find the plugin that claims it, let that read it, and end in time whatever happens. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { causeOf, NodeError } from "../model/errors.ts";
import type { Nameplate } from "../model/types.ts";
import { Deadline } from "../net/deadline.ts";
import { type Exchange, Session } from "../net/session.ts";
import type { Place, Transports } from "../net/transport.ts";
import type { Facts, Node, Plugin, Readers } from "../plugin.ts";
import { plural } from "../text/format.ts";
import { createNode, requireSuccess } from "./node.ts";
import { Sites } from "./sites.ts";

export interface Target {
  address: string;
  /** The port of the web interface; 80 when missing. */
  port?: number;
  tls?: boolean;
  /** Where else the router may be asked, if its web port is closed at `address`. */
  aliases?: string[];
}

export interface VisitOptions {
  /** In the order in which they are asked. */
  plugins: Plugin[];
  readers: Readers;
  network: Transports;
  /** Seconds for all work on the node. */
  timeout: number;
  thorough: boolean;
  olsrPorts: boolean;
  /** The most bytes in a reply; by default the limit of a page. */
  limit?: number;
  /** Told of each request and each plugin's decision. */
  debug?: (message: string) => void;
  /** Given all requests of a visit, once it has ended; `read` says whether it gave a whole record. */
  record?: (target: Target, exchanges: Exchange[], outcome: { read: boolean }) => void;
  /** Ends the visit, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** The address to connect to, if not the target's own. */
  via?: string;
  /** Seconds of `timeout` that earlier visits to the node have used. */
  spent?: number;
  place?: Place;
}

/** What the work of a visit has at hand. */
export class Visit {
  readonly #sites: Sites;
  readonly session: Session;
  /** What plugins saw of the router before they gave up on it. */
  shown: Nameplate = {};
  #warnings: string[] = [];
  #hasGap = false;
  #hasFailedPage = false;
  /** Then a plugin that knows less, such as one for olsrd's ports, may have taken the place of the right one. */
  #startPageFailed = false;
  readonly #cutOff: string[] = [];
  readonly #options: VisitOptions;
  readonly #deadline: Deadline;
  readonly #exchanges: Exchange[] = [];
  #requests = 0;
  /** The plugin whose code is running. */
  #asking?: Plugin;

  private constructor({ address, port = 80, tls }: Target, options: VisitOptions) {
    const { network, timeout, spent, olsrPorts, limit, place, via = address } = options;
    this.#options = options;
    this.#deadline = new Deadline(timeout, spent);
    this.session = new Session(via, {
      port,
      tls,
      transport: network(via, place),
      deadline: this.#deadline,
      olsrPorts,
      limit,
      onExchange: (exchange, sent) => this.#note(exchange, sent),
    });
    this.#sites = new Sites(this.session, { port, nodeAt: (port) => this.#createNode(address, port) });
  }

  #createNode(address: string, port: number): Node {
    const { thorough, olsrPorts, readers } = this.#options;
    const warn = (message: string): void => void this.#warnings.push(String(message));
    return createNode(this.session, {
      address,
      port,
      thorough,
      olsrPorts,
      readers,
      warn,
      incomplete: (message) => {
        this.#hasGap = true;
        warn(message);
      },
      onFailedPage: () => this.#hasFailedPage = true,
    });
  }

  /**
   * Runs `work` on a router, and leaves no connection open. Rejects as `work` does, with a `timeout` error if it
   * outlasts the deadline, or with another `SpiderError` if this machine is to blame for any failed request.
   */
  static async run<T>(
    target: Target,
    { work, ...options }: VisitOptions & { work: (visit: Visit) => Promise<T> },
  ): Promise<T> {
    const { signal } = options;
    signal?.throwIfAborted();
    const visit = new Visit(target, options);
    const end = (): void => visit.#deadline.end();
    signal?.addEventListener("abort", end);
    const outcome = Promise.race([visit.#overtime(), work(visit)]);
    await outcome.catch(() => {});
    end();
    signal?.removeEventListener("abort", end);
    await visit.session.idle;
    signal?.throwIfAborted();
    if (visit.session.ownFault) throw visit.session.ownFault;
    options.record?.(target, visit.#exchanges, { read: false });
    return outcome;
  }

  /** Rejects after the deadline, but first lets a plugin whose request was cut off return what it has. */
  async #overtime(): Promise<never> {
    const { signal } = this.#deadline;
    await new Promise((resolve) => signal.addEventListener("abort", resolve));
    await this.session.idle;
    await nextTurn();
    const culprit = this.#asking ? `plugin ${this.#asking.name} was ` : "";
    throw new NodeError("timeout", culprit + causeOf(signal.reason));
  }

  /** Those of the plugin that has claimed the node, and one for each page that came in part. */
  get warnings(): string[] {
    return [...this.#cutOff, ...this.#warnings];
  }

  /** What the plugin that is being asked, or has claimed the router, is handed. */
  get node(): Node {
    return this.#sites.current;
  }

  /** Whether a page failed or was cut short. */
  get isPartial(): boolean {
    return this.#hasGap || this.#hasFailedPage || this.#startPageFailed || this.#cutOff.length > 0;
  }

  get webPortIsClosed(): boolean {
    return this.#sites.isClosed;
  }

  /** Seconds of the node's time that are used up, once the visit has ended. */
  get spent(): number {
    return this.#deadline.spent;
  }

  #debug(message: string): void {
    const { debug, via } = this.#options;
    debug?.(`${this.node.address}${via ? ` at ${via}` : ""}: ${message}`);
  }

  #note(exchange: Exchange, sent: boolean): void {
    if (this.#options.record) this.#exchanges.push(exchange);
    if (!sent) return;
    this.#requests++;
    const { method, path, port } = exchange.request;
    if ("reply" in exchange && exchange.reply.truncated && exchange.reply.status === 200) {
      this.#cutOff.push(`${path} is shorter than its reply promised, so a part may be missing`);
    }
    if (path === "/" && port === this.node.port) {
      this.#startPageFailed ||= "reply" in exchange
        ? exchange.reply.status >= 500
        : exchange.failure.connecting !== "refused";
    }
    const result = "reply" in exchange
      ? `${exchange.reply.status}, ${exchange.reply.body.length} bytes`
      : exchange.failure.message;
    this.#debug(`${method} ${path}${port === 80 ? "" : ` on port ${port}`} -> ${result}`);
  }

  /** Runs a plugin's code. A throw that is not about the node becomes a `plugin` error that names it. */
  async ask<T>(plugin: Plugin, question: () => T | Promise<T>): Promise<T> {
    this.#asking = plugin;
    try {
      return await question();
    } catch (error) {
      if (!(error instanceof NodeError)) {
        throw new NodeError("plugin", `plugin ${plugin.name}: ${causeOf(error)}`);
      }
      this.shown = { ...this.shown, ...error.shown };
      throw error.kind === "parse"
        ? new NodeError("parse", `plugin ${plugin.name}: ${error.message}`)
        : error;
    } finally {
      this.#asking = undefined;
    }
  }

  /** What the claimant reads. Pages that failed while plugins looked for their firmware do not count against it. */
  read(plugin: Plugin): Promise<Facts> {
    this.#hasFailedPage = false;
    return this.ask(plugin, () => plugin.read(this.node));
  }

  /** The first plugin that claims the node. Rejects with the `NodeError` that best says why there is none. */
  async claimant(): Promise<Plugin> {
    const faults: string[] = [];
    let verdict: NodeError | undefined;
    for (const plugin of this.#options.plugins) {
      for await (const node of this.#sites) {
        this.#warnings = [...faults];
        this.#hasGap = false;
        const name = node === this.#sites.named ? plugin.name : `${plugin.name} on port ${node.port}`;
        try {
          if (await this.ask(plugin, () => plugin.claims(node))) {
            this.#debug(`claimed by ${name}, after ${plural(this.#requests, "request")}`);
            return plugin;
          }
          this.#debug(`${name} declines`);
        } catch (thrown) {
          const error = thrown as NodeError;
          this.#debug(`${name} gives up: ${error.message}`);
          if (error.kind === "plugin" || error.kind === "parse") faults.push(error.message);
          // A probe that finds a closed port or no such page is no news; a page too large to look at is.
          else if (error.kind === "too-large" || error.kind === "login-required") verdict ??= error;
        }
      }
    }
    const start = await this.node.get("/");
    if (this.session.timedOut) throw this.session.timedOut;
    if (faults[0]) throw new NodeError("plugin", faults[0]);
    if (verdict) throw verdict;
    requireSuccess(start);
    throw new NodeError("unknown-firmware", "no plugin knows this web interface");
  }
}
