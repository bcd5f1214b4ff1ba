/** A dump as one web page that needs no network and no server. */
import { createHash } from "node:crypto";
import type { Dump } from "../core/model/types.ts";
import { printable } from "../core/text/format.ts";
import { pageAssets } from "./build.ts";
import { pageData } from "./data/mod.ts";
import { DEFAULT_TITLE, type PageOptions } from "./options.ts";
import template from "./page/page.html" with { type: "text" };

/** An inline element, and the source by which the page's policy allows just this one. */
function inline(tag: "script" | "style", content: string): { html: string; source: string } {
  // A browser hashes the text after it has made every line end a line feed.
  const text = content.replace(/\r\n?/g, "\n");
  return {
    html: `<${tag}${tag === "script" ? ' type="module"' : ""}>${text}</${tag}>`,
    source: `'sha256-${createHash("sha256").update(text).digest("base64")}'`,
  };
}

/** JSON in which no text can end the element or open a comment, or turn round the text beside it. */
function dataElement(data: unknown): string {
  const json = JSON.stringify(data, (_, value) => typeof value === "string" ? printable(value) : value);
  return `<script type="application/json" id="data">${json.replaceAll("<", "\\u003c")}</script>`;
}

/** Returns the whole page, always the same for one dump and one `check.now`. Throws as `examine` does. */
export async function htmlReport(dump: Dump, options: PageOptions = {}): Promise<string> {
  const assets = await pageAssets();
  const [script, style] = [inline("script", assets.script), inline("style", assets.style)];
  const policy = [
    "default-src 'none'",
    `script-src ${script.source}`,
    `style-src ${style.source}`,
    // The empty icon, which keeps a browser from asking a server for one.
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  const parts: Record<string, string> = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">`,
    title: printable(options.title ?? DEFAULT_TITLE).replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`),
    style: style.html,
    data: dataElement(pageData(dump, options)),
    script: script.html,
  };
  return template.replace(/\{\{ (\w+) \}\}/g, (mark, name: string) => parts[name] ?? mark);
}
