/** One visit to one router: find the plugin that claims it, let that read it, and end in time whatever happens. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { causeOf, NodeError } from "../model/errors.ts";
import { Deadline } from "../net/deadline.ts";
import { type Exchange, Session } from "../net/session.ts";
import type { Transports } from "../net/transport.ts";
import type { Node, Plugin, Readers } from "../plugin.ts";
import { plural } from "../text/format.ts";
import { createNode, requireSuccess } from "./node.ts";

export interface Target {
  address: string;
  /** The port of the web interface; 80 when missing. */
  port?: number;
  tls?: boolean;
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
  /** Given all requests of a visit, once it has ended. */
  record?: (target: Target, exchanges: Exchange[]) => void;
}

/** What the work of a visit has at hand. */
export class Visit {
  readonly node: Node;
  readonly session: Session;
  #warnings: string[] = [];
  readonly #cutOff: string[] = [];
  readonly #options: VisitOptions;
  readonly #deadline: Deadline;
  readonly #exchanges: Exchange[] = [];
  #requests = 0;
  /** The plugin whose code is running. */
  #asking?: Plugin;

  private constructor({ address, port = 80, tls }: Target, options: VisitOptions) {
    const { network, timeout, thorough, olsrPorts, readers, limit } = options;
    this.#options = options;
    this.#deadline = new Deadline(timeout);
    this.session = new Session(address, {
      port,
      tls,
      transport: network(address),
      deadline: this.#deadline,
      olsrPorts,
      limit,
      onExchange: (exchange, sent) => this.#note(exchange, sent),
    });
    const warn = (message: string): void => void this.#warnings.push(String(message));
    this.node = createNode(this.session, {
      address,
      port,
      thorough,
      olsrPorts,
      readers,
      warn,
      incomplete: warn,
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
    const visit = new Visit(target, options);
    const outcome = Promise.race([work(visit), visit.#overtime()]);
    await outcome.catch(() => {});
    visit.#deadline.end();
    await visit.session.idle;
    if (visit.session.ownFault) throw visit.session.ownFault;
    options.record?.(target, visit.#exchanges);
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

  #debug(message: string): void {
    this.#options.debug?.(`${this.node.address}: ${message}`);
  }

  #note(exchange: Exchange, sent: boolean): void {
    if (this.#options.record) this.#exchanges.push(exchange);
    if (!sent) return;
    this.#requests++;
    const { method, path, port } = exchange.request;
    if ("reply" in exchange && exchange.reply.truncated && exchange.reply.status === 200) {
      this.#cutOff.push(`${path} is shorter than its reply promised, so a part may be missing`);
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
      throw error.kind === "parse"
        ? new NodeError("parse", `plugin ${plugin.name}: ${error.message}`)
        : error;
    } finally {
      this.#asking = undefined;
    }
  }

  /** The first plugin that claims the node. Rejects with the `NodeError` that best says why there is none. */
  async claimant(): Promise<Plugin> {
    const faults: string[] = [];
    let verdict: NodeError | undefined;
    for (const plugin of this.#options.plugins) {
      this.#warnings = [...faults];
      try {
        if (await this.ask(plugin, () => plugin.claims(this.node))) {
          this.#debug(
            `claimed by ${plugin.name}, after ${plural(this.#requests, "request")}`,
          );
          return plugin;
        }
        this.#debug(`${plugin.name} declines`);
      } catch (thrown) {
        const error = thrown as NodeError;
        this.#debug(`${plugin.name} gives up: ${error.message}`);
        if (error.kind === "plugin" || error.kind === "parse") faults.push(error.message);
        // A probe that finds a closed port or no such page is no news; a page too large to look at is.
        else if (error.kind === "too-large" || error.kind === "login-required") verdict ??= error;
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
