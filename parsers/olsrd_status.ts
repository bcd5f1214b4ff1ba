/** The JSON of olsrd-status-plugin. */
import { isIp } from "../core/model/address.ts";
import { asArray, asObject, asText } from "../core/model/values.ts";
import type { Facts, InterfaceFacts, Page } from "../core/plugin.ts";
import { serialInterface } from "./edgeos.ts";
import { jsonWith } from "./json.ts";
import { linksInJson, type OlsrLink } from "./olsrd/links.ts";
import { uptimeLine } from "./uptime.ts";

/**
 * The host name, uptime, load and eth0's MAC in `/status/lite`, whose `devices` are other hosts.
 * Throws a `parse` error for any other page.
 */
export function liteStatus(
  page: Page,
): Pick<Facts, "hostname" | "uptime" | "load"> & { interfaces: InterfaceFacts[] } {
  const status = jsonWith(page, ["hostname", "versions"]);
  return {
    hostname: asText(status.hostname),
    ...uptimeLine(asText(status.uptime_linux) ?? ""),
    interfaces: serialInterface(asObject(status.versions).linkserial),
  };
}

/** The near end of each link in `/olsr/links`. Throws a `parse` error for any other page. */
export function localEnds(page: Page): InterfaceFacts[] {
  return asArray(jsonWith(page, ["links"]).links).map(asObject).flatMap(({ intf, local }) => {
    const name = asText(intf)?.trim();
    return name && isIp(local) ? { name, addresses: [{ ip: local }] } : [];
  });
}

/** The links in `/olsr/links`. Throws a `parse` error for any other page. */
export function statusLinks(page: Page): OlsrLink[] | undefined {
  return linksInJson(jsonWith(page, ["links"]).links);
}
