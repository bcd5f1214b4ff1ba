import assert from "node:assert/strict";
import { timestamp } from "../../../core/model/types.ts";
import { parseTime } from "../../../core/text/time.ts";

Deno.test("a time is a date, a date and time in UTC or with its zone, or an age", () => {
  const now = Date.parse("2026-12-21T12:00:00Z");
  const read = (text, options?) => timestamp(parseTime(text, { now, ...options }));
  for (
    const text of [
      "2026-12-21 10:30",
      "2026-12-21T10:30:00Z",
      "2026-12-21T11:30+01:00",
      "2026-12-21T05:30-0500",
      "90m",
      "1.5h",
    ]
  ) {
    assert.equal(read(text), "2026-12-21T10:30:00Z", text);
  }
  assert.deepEqual([read("7d"), read("2026-12-01"), read("2026-12-01", { endOfDay: true })], [
    "2026-12-14T12:00:00Z",
    "2026-12-01T00:00:00Z",
    "2026-12-01T23:59:59Z",
  ]);
});

Deno.test("what could be read in two ways, or is no date, is no time", () => {
  for (const text of ["", "7", "1M", "01/02/2026", "2026-02-30", "2026-12-01T25:00", "-1d", "last week"]) {
    assert.equal(parseTime(text), undefined, text);
  }
});

Deno.test("a time may be a word, or an age in words, and a lone capital is no unit", () => {
  const now = Date.parse("2026-03-10T01:00:00Z");
  const dayOf = (text: string) => new Date(parseTime(text, { now })).toJSON()?.slice(0, 13);
  assert.deepEqual(
    ["today", "Yesterday", "2 days", "2 days ago", "1mo", "1 year", "90 min", "6M"].map(dayOf),
    [
      "2026-03-10T00",
      "2026-03-09T00",
      "2026-03-08T01",
      "2026-03-08T01",
      "2026-02-08T01",
      "2025-03-10T01",
      "2026-03-09T23",
      undefined,
    ],
  );
});
