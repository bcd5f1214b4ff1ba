/** Where a router's web interface is looked for: at the port that was named, and if 80 proves closed, at 8080. */
import type { Session } from "../net/session.ts";
import type { Node } from "../plugin.ts";

const OTHER_PORT = 8080;

/** The node that plugins are handed for each of these ports. */
export class Sites {
  /** The one to which the session's requests go now. */
  current: Node;
  readonly named: Node;
  #other?: Node;
  readonly #session: Session;
  readonly #nodeAt: (port: number) => Node;

  constructor(session: Session, { port, nodeAt }: { port: number; nodeAt: (port: number) => Node }) {
    this.#session = session;
    this.#nodeAt = nodeAt;
    this.current = this.named = nodeAt(port);
  }

  /** Whether the named port has been found to refuse connections. */
  get isClosed(): boolean {
    return this.#session.isClosed(this.named.port);
  }

  #use(node: Node): Node {
    this.#session.useWebPort(node.port);
    return this.current = node;
  }

  /** Makes each current in turn. Port 8080 costs one request in a visit, and only once port 80 has refused. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Node> {
    yield this.#use(this.named);
    if (this.named.port !== 80 || !this.isClosed) return;
    await this.#session.fetch("/", { port: OTHER_PORT, follow: false }).catch(() => {});
    if (this.#session.hasAnswered(OTHER_PORT)) yield this.#use(this.#other ??= this.#nodeAt(OTHER_PORT));
  }
}
