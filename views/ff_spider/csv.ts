/** The tables of `-V` and `-I`, in ff-spider's layout: `;` between cells, CRLF, rows in address order. */
import { stringify } from "csv-stringify/sync";
import { isIpv6, sortByAddress } from "../../core/model/address.ts";
import { UNKNOWN_VERSION } from "../../core/model/ff_spider.ts";
import type { Dump, OkRecord } from "../../core/model/types.ts";
import { inertBeside } from "../spreadsheet.ts";

type Row = Record<string, string | number | undefined>;

function table(
  dump: Dump,
  { columns, rowsOf }: { columns: string; rowsOf(record: OkRecord): Row[] },
): string {
  const rows = sortByAddress(dump.nodes, ([address]) => address).flatMap(([address, record]) => {
    if (record.status !== "ok") return [];
    const timestamp = new Date(record.time).toISOString().replace("T", " ").replace(/\.\d+Z$/, "+0");
    return rowsOf(record).map((row) => ({ timestamp, address, ...row }));
  });
  return stringify(rows, {
    columns: ["timestamp", "address", ...columns.split(" ")],
    header: true,
    delimiter: ";",
    record_delimiter: "windows",
    cast: { string: inertBeside(",") },
  });
}

/** The table of `-V`: a row for each router that was read. */
export function versionsCsv(dump: Dump): string {
  return table(dump, {
    columns: "type version",
    rowsOf: ({ firmware }) => [{ type: firmware.type, version: firmware.version ?? UNKNOWN_VERSION }],
  });
}

/** The table of `-I`: a row for each interface. `wlan` says whether the row has radio details. */
export function interfacesCsv(dump: Dump): string {
  return table(dump, {
    columns: "interface mac wlan ssid mode channel bssid ip4 ip6 signal noise",
    rowsOf: ({ interfaces }) =>
      interfaces.map(({ name, mac, wlan, addresses }) => {
        const ips = addresses.map(({ ip }) => ip);
        return {
          interface: name,
          mac,
          wlan: wlan ? "True" : "False",
          ssid: wlan?.ssid,
          mode: wlan?.mode,
          channel: wlan?.channel,
          bssid: wlan?.bssid,
          ip4: ips.filter((ip) => !isIpv6(ip)).join(" "),
          ip6: ips.filter(isIpv6).join(" "),
          signal: wlan?.signal,
          noise: wlan?.noise,
        };
      }),
  });
}
