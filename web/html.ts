/** Puts the page together: its frame, style, script and data, under a policy that allows nothing else. */
import { createHash } from "node:crypto";
import { printable } from "../core/text/format.ts";
import { pageAssets } from "./build.ts";
import { DEFAULT_TITLE, type PageOptions } from "./options.ts";
import template from "./page/page.html" with { type: "text" };
import { tileSources } from "./tiles.ts";

/** An inline element, and the source by which the page's policy allows just this one. */
function inline(tag: "script" | "style", content: string): { html: string; source: string } {
  // A browser hashes the text after it has made every line end a line feed.
  const text = content.replace(/\r\n?/g, "\n");
  return {
    html: `<${tag}${tag === "script" ? ' type="module"' : ""}>${text}</${tag}>`,
    source: `'sha256-${createHash("sha256").update(text).digest("base64")}'`,
  };
}

/** Returns JSON in which no text can end a script element, open a comment, or turn round the text beside it. */
export function safeJson(data: unknown): string {
  const json = JSON.stringify(data, (_, value) => typeof value === "string" ? printable(value) : value);
  return printable(json).replaceAll("<", "\\u003c");
}

/** Returns the page for `data`, which `safeJson` wrote. Only a page that is `served` may fetch more. */
export async function pageHtml(data: string, options: PageOptions & { served?: boolean }): Promise<string> {
  const assets = await pageAssets();
  const [script, style] = [inline("script", assets.script), inline("style", assets.style)];
  const policy = [
    "default-src 'none'",
    `script-src ${script.source}`,
    `style-src ${style.source}`,
    // `data:` is for the tab's icon.
    ["img-src data:", ...options.tiles ? tileSources(options.tiles) : []].join(" "),
    ...options.served ? ["connect-src 'self'"] : [],
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  const parts: Record<string, string> = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">`,
    title: printable(options.title ?? DEFAULT_TITLE).replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`),
    style: style.html,
    data: `<script type="application/json" id="data">${data}</script>`,
    script: script.html,
  };
  return template.replace(/\{\{ (\w+) \}\}/g, (mark, name: string) => parts[name] ?? mark);
}
