/**
 * The page's policy lets no text become markup. Leaflet does write `innerHTML`, for its scale and for a test of
 * the browser as it loads, so this is imported first. It lets plain text through, and drops all else.
 */
interface Policies {
  trustedTypes?: { createPolicy(name: string, rules: { createHTML(text: string): string }): unknown };
}

(globalThis as Policies).trustedTypes?.createPolicy("default", {
  createHTML: (text) => text.includes("<") ? "" : text,
});
