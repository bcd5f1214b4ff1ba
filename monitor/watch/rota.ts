/** Whose turn it is: each router is visited once a period, spread evenly, at once when it comes or returns, and sooner after a failure. */

export interface Candidate<T> {
  target: T;
  /** When it was last visited; undefined when it has just come or returned. */
  visited?: number;
  /** How many visits in a row have failed. */
  failures?: number;
}

/** Rounds make up for this many that were missed or late, so that a pause does not end in a burst. */
const CATCH_UP = 3;

/** Returns a function that chooses a round's targets. Times are in milliseconds. */
export function rota(
  { every, visitEvery }: { every: number; visitEvery: number },
): <T>(candidates: Candidate<T>[], now: number) => T[] {
  let last: number | undefined;
  /** How many visits the time that has passed has paid for. */
  let credit = 0;
  return (candidates, now) => {
    const elapsed = Math.min(Math.max(0, now - (last ?? now - every)), CATCH_UP * every);
    last = now;
    credit += candidates.length * elapsed / visitEvery;
    // The pauses after failures are of no round, one, three, seven…
    const isUrgent = ({ visited, failures }: typeof candidates[number]): boolean =>
      visited === undefined || (!!failures && now - visited >= (2 ** (failures - 1) - 1) * every);
    const others = candidates.filter((candidate) => !isUrgent(candidate));
    // After a visit to all, as at the start, the first come early by up to half a period. That spreads them.
    // A visit in the future was timed by a wrong clock.
    const due = others.flatMap(({ target, visited }) =>
      visited !== undefined && Math.abs(now - visited) >= visitEvery / 2 ? { target, visited } : []
    ).sort((a, b) => a.visited - b.visited).slice(0, Math.floor(credit + 1e-9));
    credit = Math.min(1, credit - due.length);
    return [...candidates.filter(isUrgent), ...due].map(({ target }) => target);
  };
}
