/** The URL of a map's tiles, as in `https://tile.example.org/{z}/{x}/{y}.png`, or `osm`. */

/** What Leaflet puts in place of `{s}`. */
const SUBDOMAINS = ["a", "b", "c"];

/** Returns the URL that the user means: `osm` stands for OpenStreetMap's own server. */
export function tileUrl(text: string): string {
  return text === "osm" ? "https://tile.openstreetmap.org/{z}/{x}/{y}.png" : text;
}

function urlsOf(template: string): URL[] {
  return SUBDOMAINS.map((name) => new URL(tileUrl(template).replaceAll("{s}", name)));
}

/** Returns why tiles cannot come from this URL, or undefined when they can. */
export function tileFault(text: string): string | undefined {
  const template = tileUrl(text);
  const marks = template.match(/\{[^{}]*\}/g) ?? [];
  const unknown = marks.find((mark) => !/^\{([zxysr]|-y)\}$/.test(mark));
  if (!/^https?:\/\//i.test(template) || !URL.canParse(template)) return "It must be an http or https URL";
  if (unknown) return `Put its value in the place of ${unknown}`;
  if (![/\{z\}/, /\{x\}/, /\{-?y\}/].every((mark) => mark.test(template))) return "It needs {z}, {x} and {y}";
  if (urlsOf(template).some(({ username, password }) => username || password)) {
    return "A browser sends no password with a picture";
  }
}

/** Returns what a Content-Security-Policy must allow for these tiles. It has no way to name an IPv6 address. */
export function tileSources(template: string): string[] {
  const sources = urlsOf(template).map((url) =>
    /^[a-z\d.-]+$/.test(url.hostname) ? url.origin : url.protocol
  );
  return [...new Set(sources)];
}

/** Returns the credit for tiles whose user has given none. */
export function tileCredit(template: string): string {
  const host = urlsOf(template.replace("{s}.", ""))[0]!.hostname;
  return /(^|\.)(openstreetmap|osm)\.\w+$/.test(host) ? "© OpenStreetMap contributors" : `Map: ${host}`;
}
