/** Uptime, load and memory, as LuCI's generations show them. */
import { asArray, asObject, asText, compact } from "../../core/model/values.ts";
import type { Element, Facts } from "../../core/plugin.ts";

/** Without the fields that are unknown, so that the readings of several pages can be spread over each other. */
export type Readings = Pick<Facts, "uptime" | "load" | "memory">;

/** Those on the status page. From 0.10 its memory reads `29.00 MB (20.00 used, 9.00 free, …)`, in any language. */
export function readingsInPage(document: Element): Readings {
  const field = (id: string, formField: string) =>
    document.querySelector(`#${id}`)?.textContent ??
      document.querySelector(`input[id="cbid.system.1.${formField}"]`)?.getAttribute("value") ?? undefined;
  const memory = field("dynmem", "_memtotal")?.slice(0, 200) ?? "";
  const [total, , free] = memory.match(/\d+(?:\.\d+)?/g) ?? [];
  return compact({
    uptime: field("dynuptime", "_uptime"),
    load: field("dynload", "_la"),
    // 0.8 and 0.9 give only rounded shares after the total.
    memory: total && { total: `${total} MB`, free: memory.includes("%") ? undefined : `${free} MB` } ||
      undefined,
  });
}

/** Those in the `system` of `status.json` and `owm.json`. */
export function readingsInJson(system: unknown): Readings {
  const { uptime, loadavg, sysinfo } = asObject(system);
  const figures = asArray(sysinfo);
  const [, , total, , , free] = figures.map(asText);
  // From 15.05 the figures are bytes, and those of the swap space follow them.
  const unit = figures.length > 7 ? "" : " kB";
  return compact({
    uptime: asText(asArray(uptime)[0]),
    load: asText(asArray(loadavg)[0]),
    memory: Number(total) > 0 ? { total: total + unit, free: free + unit } : undefined,
  });
}
