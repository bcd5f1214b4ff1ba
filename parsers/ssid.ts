/** SSIDs as `iwconfig` and `wl` print them. */
import { decodeUtf8OrLatin } from "../core/text/decode.ts";

/** The SSID itself, from one whose bytes outside ASCII are written as `\xC3\xBC`. */
export function unescapeSsid(ssid: string | undefined): string | undefined {
  return ssid?.replace(/(?:\\x[0-9a-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.split(/\\x/i).slice(1), (hex) => parseInt(hex, 16));
    // A hidden network's SSID is a row of zeros.
    return decodeUtf8OrLatin(bytes.filter((byte) => byte !== 0));
  });
}
