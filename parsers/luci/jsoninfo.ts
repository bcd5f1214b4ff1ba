/** jsoninfo's replies as LuCI passes them on: one from the olsrd for IPv4, and one from that for IPv6. */
import { asObject, asText } from "../../core/model/values.ts";
import type { InterfaceFacts } from "../../core/plugin.ts";
import { parseJsoninfo } from "../../core/topology/jsoninfo.ts";
import { jsoninfoInterfaces, jsoninfoLinks } from "../olsrd/jsoninfo.ts";
import type { OlsrLink } from "../olsrd/links.ts";

/** The replies in `olsr/json`; that of an olsrd that is off is empty. */
export function repliesInJson(reply: unknown): unknown[] {
  const { v4, v6 } = asObject(reply);
  return [v4, v6];
}

/** The replies in the data of `olsrinfo getjsondata`, which has them as text. Throws when one is not JSON. */
export function repliesInUbus({ jsonreq4, jsonreq6 }: Record<string, unknown>): unknown[] {
  return [jsonreq4, jsonreq6].map((text) => asText(text)?.trim()).flatMap((text) =>
    text ? [parseJsoninfo(text)] : []
  );
}

/** The interfaces in `olsr/json` that have an address. Never throws. */
export function readOlsrJson(reply: unknown): InterfaceFacts[] {
  return repliesInJson(reply).flatMap(jsoninfoInterfaces).filter(({ addresses }) => addresses?.length);
}

/** The links in all `replies`; undefined when none has the list. Never throws. */
export function linksInReplies(replies: unknown[]): OlsrLink[] | undefined {
  const lists = replies.map(jsoninfoLinks);
  return lists.some(Boolean) ? lists.flatMap((links) => links ?? []) : undefined;
}
