// @ts-check
/** Numbers and times as the page writes them. */

const WHOLE = new Intl.NumberFormat("en");
const SHORT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** `1,000`. @param {number} count */
export function formatCount(count) {
  return WHOLE.format(count);
}

/** `1 node`, `1,000 nodes`. @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** `1.25`, `2.11M`, `∞`. @param {number | null | undefined} cost */
export function formatCost(cost) {
  if (cost === undefined) return "–";
  if (cost === null) return "∞";
  return cost < 100 ? cost.toFixed(2) : SHORT.format(cost);
}

/** `80%`. @param {number | undefined} share */
export function formatShare(share) {
  return share === undefined ? "–" : `${Math.round(share * 100)}%`;
}

/** `2026-12-20 05:00 UTC`, from a dump's time. @param {string} time */
export function formatTime(time) {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? time : `${date.toISOString().slice(0, 16).replace("T", " ")} UTC`;
}
