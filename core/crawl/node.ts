/** The `node` that plugins are handed. */
import { normaliseNameplate } from "../host/normalise.ts";
import { causeOf, NodeError } from "../model/errors.ts";
import { pathOf, type Session } from "../net/session.ts";
import type { Node, Page, RequestOptions } from "../plugin.ts";

/** Returns the page if its status is 2xx, and otherwise throws the `NodeError` that the status means. */
export function requireSuccess(page: Page): Page {
  if (page.status >= 200 && page.status < 300) return page;
  const kind = page.status === 401 || page.status === 403 ? "login-required" : "http";
  throw new NodeError(kind, `${pathOf(new URL(page.url))} answered with status ${page.status}`);
}

export interface NodeOptions
  extends Pick<Node, "address" | "port" | "thorough" | "olsrPorts" | "readers" | "warn" | "incomplete"> {
  /** Told whenever a page is asked for that fails: with no reply, or with a server's error. A closed port is none. */
  onFailedPage: () => void;
}

/** A node whose requests go through `session`, and whose warnings go to `warn`. */
export function createNode(session: Session, { onFailedPage, ...fields }: NodeOptions): Node {
  const fetch: Session["fetch"] = async (path, options) => {
    try {
      const page = await session.fetch(path, options);
      if (page.status >= 500 || page.status === 408) onFailedPage();
      return page;
    } catch (error) {
      const isRefused = error instanceof NodeError && error.connecting === "refused";
      if (!isRefused || session.hasAnswered(options?.port)) onFailedPage();
      throw error;
    }
  };
  // Only the documented options are passed on.
  const get = (path: string, { port, tls, follow, headers }: RequestOptions = {}): Promise<Page> =>
    fetch(path, { port, tls, follow, headers });
  const require = async (path: string, options?: RequestOptions): Promise<Page> =>
    requireSuccess(await get(path, options));
  return {
    ...fields,
    get,
    require,
    post(path, body, options = {}) {
      const isText = typeof body === "string";
      const type = isText && !/^[{[]/.test(body) ? "application/x-www-form-urlencoded" : "application/json";
      const headers = { "Content-Type": type, ...options.headers };
      return fetch(path, { ...options, headers, body: isText ? body : JSON.stringify(body) ?? "" });
    },
    async optional(path, read, options) {
      try {
        return await read(await require(path, options));
      } catch (error) {
        const cause = causeOf(error);
        fields.incomplete(cause.startsWith(path) ? cause : `${path}: ${cause}`);
        return undefined;
      }
    },
    webPortIsClosed: () =>
      get("/", { follow: false }).then(
        () => false,
        (error) => error instanceof NodeError && error.connecting === "refused",
      ),
    fail(kind, message, shown) {
      const known = ["login-required", "unknown-firmware", "parse", "http"].includes(kind);
      if (!known) throw new TypeError(`fail() knows no kind "${kind}"`);
      throw Object.assign(new NodeError(kind, String(message)), { shown: normaliseNameplate(shown) });
    },
  };
}
