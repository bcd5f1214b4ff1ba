/** Fills one screen from lists of entries, so that a long list does not crowd out the others. */

/** One screen, where there is no terminal to ask. */
export const SCREEN_LINES = 57;

export interface Section {
  /** The lines of each entry, the most important first. */
  entries: string[][];
  /** The lines around them. */
  before?: string[];
  after?: string[];
  /** Returns the line that stands for the entries which did not fit. */
  more(count: number): string;
  /** For how many rounds it lets the others go first. */
  waits?: number;
}

function linesOf({ entries, before = [], after = [], more }: Section, count: number): string[] {
  if (count === 0) return [];
  const rest = count < entries.length ? [more(entries.length - count)] : [];
  return [...before, ...entries.slice(0, count).flat(), ...rest, ...after];
}

/** Returns at most `room` lines, in which the sections take turns to show an entry, and whether all are shown. */
export function fillScreen(sections: Section[], room: number): { lines: string[]; isWhole: boolean } {
  const counts = sections.map(() => 0);
  const all = (): string[] => sections.flatMap((section, at) => linesOf(section, counts[at]!));
  const turns = sections.flatMap(({ entries, waits = 0 }, at) =>
    entries.slice(0, room).map((_, place) => ({ at, place, round: place + waits }))
  ).sort((a, b) => a.round - b.round);
  for (const { at, place } of turns) {
    if (counts[at] !== place) continue;
    counts[at] = place + 1;
    if (all().length > room) counts[at] = place;
  }
  return { lines: all(), isWhole: sections.every(({ entries }, at) => counts[at] === entries.length) };
}
