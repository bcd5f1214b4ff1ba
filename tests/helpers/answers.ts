/** Meshes and screens for the tests of check, diff, list and show. */
import assert from "node:assert/strict";
import { mergeInto } from "../../core/merge/dumps.ts";
import type { Dump } from "../../core/model/types.ts";
import { widthOf } from "../../views/terminal.ts";
import { daysAgo } from "./dumps.ts";

export const PLAIN = { columns: 80, colour: false };

/** A name whose characters are two columns wide, and one with a combining mark. */
export const WIDE = "屋上のアンテナ-e\u0301-📡";

/** The dumps merged as crawls of one day after another, the last of them `ago` days back. */
export function nightly(dumps: Dump[], ago = 0): Dump {
  const all: Dump = { nodes: new Map() };
  dumps.forEach((dump, night) => mergeInto(all, { ...dump, time: daysAgo(ago + dumps.length - 1 - night) }));
  return all;
}

/** The text without its colours. */
export function uncoloured(text: string): string {
  return text.split("\x1b").map((part, at) => at === 0 ? part : part.replace(/^\[\d+m/, "")).join("");
}

/** Asserts that the text has no control characters, and fits a screen. */
export function assertFits(text: string, { columns = 80, lines = 60 } = {}): void {
  const all = text.trimEnd().split("\n");
  assert.ok(all.length <= lines, `${all.length} lines`);
  assert.deepEqual(all.filter((line) => widthOf(line) > columns || /[\p{Cc}\u202e]/u.test(line)), []);
}
