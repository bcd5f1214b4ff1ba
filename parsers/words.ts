/** Steps that the readers of command output share. */

/** The lines of `text` that are not blank, trimmed. They come one at a time, for a page may hold millions. */
export function* lines(text: string): Generator<string> {
  for (const [line] of text.matchAll(/\S[^\n]*/g)) yield line.trimEnd();
}

/** The words of `text`; none for a blank one. */
export function words(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

/** The word that follows the first `keyword`, as `1500` in `mtu 1500`. */
export function after(fields: string[], keyword: string): string | undefined {
  const index = fields.indexOf(keyword);
  return index < 0 ? undefined : fields[index + 1];
}

/** What the first group of `pattern` captures at its first match in `text`. */
export function capture(text: string, pattern: RegExp): string | undefined {
  return pattern.exec(text)?.[1];
}

/** Cuts `text` before each line that `opens` a block. Lines are trimmed, and those before the first block are dropped. */
export function blocks(text: string, opens: (line: string) => boolean): string[][] {
  const found: string[][] = [];
  for (const line of lines(text)) {
    if (opens(line)) found.push([line]);
    else found.at(-1)?.push(line);
  }
  return found;
}
