/** The public status page, of LuCI 0.10 and later. */
import { NodeError } from "../../core/model/errors.ts";
import type { Element, InterfaceFacts, Page } from "../../core/plugin.ts";
import { isCutShort } from "../markup.ts";
import { capture } from "../words.ts";
import { readFrame } from "./frame.ts";
import { radio } from "./radios.ts";
import { type Readings, readingsInPage } from "./readings.ts";

export interface StatusPage {
  model?: string;
  readings: Readings;
  radios: InterfaceFacts[];
  /** Whether the template ended in an error, as Falter's does at the first radio until 1.2.4 and 1.4.1. */
  broken: boolean;
  /** Whether the page is left to the browser to fill in, as by the Freifunk feed's module from 19.07. */
  empty: boolean;
}

const RADIO_CELL = /-(ssid|bssid|channel|mode|signal|txpower)$/;
const SSID_CELL = /\bid="([^"<>\s]{1,32})-ssid">(.{0,200}?)<\/(?:td|div)>/g;

const CHIP = /(?:^| )(?:AR|QCA|BCM|RT|MT|IPQ)\d{3}|^(?:MIPS|ARMv|XScale|Geode|Feroceon)|\((?:R|TM)\)/;

/**
 * The box starts with the chip and the model, under translated labels. From after 0.10.0 until 14.07 the model
 * comes first. Where the words do not tell, the memory does: its fourth figure, the cache, went with that order.
 */
function modelOf(memory: Element, page: Pick<Page, "text" | "document">): string | undefined {
  const [first = "", second = ""] =
    (memory.parentElement?.parentElement?.querySelectorAll(".cbi-value-field") ?? [])
      .map((field) => field.textContent.trim());
  const modelFirst = CHIP.test(first) !== CHIP.test(second)
    ? CHIP.test(second)
    : memory.textContent.split(", ", 4).length === 4 && readFrame(page)?.luci !== "0.10.0";
  const model = modelFirst ? first : second;
  return model === "?" ? undefined : model || undefined;
}

function levelsOf(cell: Element): Record<string, unknown> {
  const title = cell.querySelector("img")?.getAttribute("title") ?? "";
  return { signal: capture(title, /Signal: (-?\d+)/), noise: capture(title, /Noise: (-?\d+)/) };
}

/** SSIDs are not escaped, so an HTML parser would drop `<x>` and turn `&copy` into a sign. */
function rawSsids(html: string): Map<string | undefined, string | undefined> {
  // A build that does escape them writes numbers, and those are left to the parser.
  return new Map(
    Array.from(
      html.matchAll(SSID_CELL),
      ([, name, ssid]) => [name, /&#\d+;/.test(ssid ?? "") ? undefined : ssid],
    ),
  );
}

/** The cells have ids such as `wlan0-ssid`, in every language; the column with the name is `N/A` in 0.12. */
function radiosOf(document: Element, html: string): InterfaceFacts[] {
  const radios = new Map<string, Record<string, unknown>>();
  for (const cell of document.querySelectorAll("td[id], .td[id]")) {
    const match = RADIO_CELL.exec(cell.getAttribute("id") ?? "");
    if (!match) continue;
    const [, field = ""] = match;
    const name = match.input.slice(0, match.index);
    const value = field === "signal" ? levelsOf(cell) : { [field]: cell.textContent };
    radios.set(name, { ...radios.get(name), ...value });
  }
  const ssids = rawSsids(html);
  return [...radios].flatMap(([name, fields]) =>
    radio(name, { ...fields, ssid: ssids.get(name) ?? fields.ssid })
  );
}

/** The model, the readings and the radios. Throws a `parse` error when this is another page. */
export function readStatusPage({ text, document }: Pick<Page, "text" | "document">): StatusPage {
  const memory = document.querySelector("#dynmem");
  if (!memory && !document.querySelector("#view")) throw new NodeError("parse", "not LuCI's status page");
  return {
    model: memory ? modelOf(memory, { text, document }) : undefined,
    readings: readingsInPage(document),
    radios: radiosOf(document, text),
    broken: text.includes("Failed to execute template") || isCutShort(text),
    empty: !memory,
  };
}

/** Whether the page has a row for each radio among `interfaces`. Later versions leave out one that hears nobody. */
export function showsAllRadios(page: StatusPage | undefined, interfaces: InterfaceFacts[]): boolean {
  if (!page || page.broken) return false;
  const shown = new Set(page.radios.map(({ name }) => name));
  return interfaces.every(({ name, wireless, up }) => !wireless || up === false || shown.has(name));
}
