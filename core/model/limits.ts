/** The most that is read of untrusted input. Sizes are in bytes, after decompression. */

const KiB = 1024;
const MiB = 1024 * KiB;
const GiB = 1024 * MiB;

export const LIMITS = {
  page: 8 * MiB,
  headers: 64 * KiB,
  topology: 64 * MiB,
  dump: 1 * GiB,
  /** A file of names and places. */
  names: 16 * MiB,
  /** Room for half a million rows. */
  register: 64 * MiB,
  /** A larger file is read only if its first bytes look right. */
  unseen: 8 * MiB,
  /** Only `bulkVisits` nodes at once are read beyond this size, which no status page has. */
  bulk: 2 * MiB,
  bulkVisits: 3,
  redirects: 5,
  /** Elements and pieces of text in one parsed page; each takes far more memory than its markup. */
  pageParts: 200_000,
  /** Elements nested deeper become siblings, as in a browser, which keeps every walk of a page linear. */
  pageDepth: 128,
  /** Characters in one value of a record. */
  text: 500,
  interfaces: 4096,
  addresses: 16_384,
  warnings: 20,
} as const;

/** A limit as messages name it, such as `8 MiB`. */
export function formatSize(bytes: number): string {
  const [size, unit] =
    ([[GiB, "GiB"], [MiB, "MiB"], [KiB, "KiB"]] as const).find(([size]) => bytes >= size) ??
      [1, "bytes"];
  return `${Math.round(bytes / size)} ${unit}`;
}
