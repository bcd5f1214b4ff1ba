/** Pages and facts for the tests of parsers. */
import { normaliseFacts } from "../../core/host/normalise.ts";
import type { Interface } from "../../core/model/types.ts";
import { ReplyPage } from "../../core/net/page.ts";
import type { InterfaceFacts, Page } from "../../core/plugin.ts";

/** The reply of 192.0.2.1 to `/`: `body` as it is if it is text, else as JSON. */
export function page(body: unknown, { status = 200, headers = {} } = {}): Page {
  return new ReplyPage("http://192.0.2.1/", {
    status,
    headers: new Map(Object.entries<string>(headers)),
    body: new TextEncoder().encode(typeof body === "string" ? body : JSON.stringify(body)),
  });
}

/** A redirect from `/` to `location`. */
export function redirect(location: string): Page {
  return page("", { status: 302, headers: { location } });
}

/** The interfaces as a dump holds them. Throws when the core would refuse them. */
export function recorded(interfaces: InterfaceFacts[] | null | undefined): Interface[] {
  return normaliseFacts({ firmware: { type: "Test" }, interfaces }).interfaces;
}
