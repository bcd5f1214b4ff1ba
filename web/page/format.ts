/** Numbers and times as the page writes them. */

const WHOLE = new Intl.NumberFormat("en");
const SHORT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** `1,000`. */
export function formatCount(count: number) {
  return WHOLE.format(count);
}

/** `1 node`, `1,000 nodes`. */
export function counted(count: number, noun: string) {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** `1.25`, `2.11M`, `∞`. */
export function formatCost(cost: number | null | undefined) {
  if (cost === undefined) return "–";
  if (cost === null) return "∞";
  return cost < 100 ? cost.toFixed(2) : SHORT.format(cost);
}

/** `80%`. */
export function formatShare(share: number | undefined) {
  return share === undefined ? "–" : `${Math.round(share * 100)}%`;
}

/** `2026-12-20 05:00 UTC`, from a dump's time. */
export function formatTime(time: string) {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? time : `${date.toISOString().slice(0, 16).replace("T", " ")} UTC`;
}
