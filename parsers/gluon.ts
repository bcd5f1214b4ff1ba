/** Gluon's status page. Its labels are translated, so this goes by the order of the values. */
import { normaliseMac } from "../core/model/address.ts";
import { releaseOf } from "../core/model/releases.ts";
import type { Facts, Page } from "../core/plugin.ts";
import { unplaced } from "./addresses.ts";
import { textLines } from "./markup.ts";

/** Whether `page` is Gluon's status page. */
export function isGluonStatus({ text }: Page): boolean {
  return text.includes("/static/status-page.css");
}

/** The facts on the page, but for the owner's contact. Never throws. */
export function gluonFacts({ document }: Page): Facts {
  const values = document.querySelectorAll("dl > dd").map(textLines);
  // The model stands before the primary MAC; the addresses and the release follow it. A name may be a MAC too.
  const mac = values.findLastIndex(([text = ""]) => normaliseMac(text));
  const [model, , ips = [], release] = mac > 0 ? values.slice(mac - 1) : [];
  const geo = document.querySelector('dd a[href^="geo:"]')?.getAttribute("href");
  const [latitude, longitude] = geo?.slice("geo:".length).split(",") ?? [];
  // Later pages have the community's release, and in brackets Gluon's own; after the model they count the CPUs.
  const [version, base] = release?.[0]?.split(" (", 2) ?? [];
  return {
    firmware: { type: "Gluon", version, ...releaseOf({ type: "Gluon", version: base ?? version }) },
    hostname: values[0]?.[0],
    model: model?.[0]?.replace(/ \(\d* CPUs?\)$/, ""),
    location: { latitude, longitude },
    interfaces: [
      ...unplaced(ips),
      ...document.querySelectorAll("div[data-interface]").flatMap((box) => {
        const name = box.getAttribute("data-interface")?.trim();
        const wireless = ![null, "false"].includes(box.getAttribute("data-interface-wireless"));
        return name ? [{ name, mac: box.getAttribute("data-interface-address"), wireless }] : [];
      }),
    ],
  };
}
