/** Weimarnetz's builds without LuCI: a start page, a table of links, and Prometheus metrics. */
import { NodeError } from "../core/model/errors.ts";
import { releaseOf } from "../core/model/releases.ts";
import { groupBy } from "../core/model/values.ts";
import type { Facts, InterfaceFacts, Page } from "../core/plugin.ts";
import { title } from "./markup.ts";
import { linksInRows, type OlsrLink } from "./olsrd/links.ts";
import { readSamples } from "./prometheus.ts";
import { lines, words } from "./words.ts";

const TITLE = "Weimarnetz - Startseite Router";
const WANTED =
  /^(?:weimarnetz_|wifi_(?:radio|network)_|node_(?:\w+_info|network_mtu|load1\b|memory_Mem|\w*time_seconds))/;

/** Whether `page` is the start page, which is also the answer to any unknown path. */
export function isWeimarnetzStart(page: Page): boolean {
  return page.text.includes(TITLE) && title(page.document) === TITLE;
}

/** The links on `status.sh`; undefined when it has no table, as when olsrd is off. */
export function weimarnetzLinks({ document }: Page): OlsrLink[] | undefined {
  return linksInRows(Array.from(lines(document.querySelector("pre")?.textContent ?? ""), words));
}

/** The facts in the metrics, which hold no IP address. Throws a `parse` error for any other page. */
export function weimarnetzMetrics({ text }: Page): Facts {
  const samples = groupBy(readSamples(text, WANTED), ({ name }) => name);
  if (samples.size === 0) throw new NodeError("parse", "it has no metrics of the router");
  const labels = (name: string) => samples.get(name)?.[0]?.labels ?? {};
  const value = (name: string) => samples.get(name)?.[0]?.value ?? NaN;
  const radios = groupBy(samples.get("wifi_radio_info") ?? [], ({ labels }) => labels.radio);

  /** An entry for each sample of this name, under the interface that its labels name. */
  const each = (
    name: string,
    read: (labels: Record<string, string | undefined>, value: number) => Omit<InterfaceFacts, "name">,
  ): InterfaceFacts[] =>
    (samples.get(name) ?? []).flatMap(({ labels, value }) => {
      const name = (labels.ifname ?? labels.device)?.trim();
      return name ? [{ name, ...read(labels, value) }] : [];
    });

  const { hostname, firmware } = labels("weimarnetz_info");
  const { model, release } = labels("node_openwrt_info");
  // Its own versions are words, so the year is that of the OpenWrt below it.
  const { year } = releaseOf({ type: "OpenWRT", version: `OpenWrt ${release}` });
  return {
    firmware: { type: "Weimarnetz", version: firmware, year },
    hostname: hostname ?? labels("node_uname_info").nodename,
    model,
    location: {
      latitude: value("weimarnetz_lat") || undefined,
      longitude: value("weimarnetz_lon") || undefined,
    },
    uptime: value("node_time_seconds") - value("node_boot_time_seconds"),
    load: value("node_load1"),
    memory: { total: value("node_memory_MemTotal_bytes"), free: value("node_memory_MemFree_bytes") },
    interfaces: [
      ...each("node_network_info", ({ address }) => ({ mac: address })),
      ...each("node_network_mtu_bytes", (_, mtu) => ({ mtu })),
      ...each("wifi_network_info", ({ radio, ssid, bssid, mode }) => {
        const { channel, htmode } = radios.get(radio)?.[0]?.labels ?? {};
        return { wlan: { ssid, bssid, mode, channel, width: htmode } };
      }),
      ...each("wifi_network_signal_dbm", (_, signal) => ({ wlan: { signal } })),
      ...each("wifi_network_noise_dbm", (_, noise) => ({ wlan: { noise } })),
    ],
  };
}
