import assert from "node:assert/strict";
import { readPosition, splitPosition } from "../../../core/text/position.ts";

const FORMS = [
  ["48.2083", "-16.5", 48.2083, -16.5],
  ["48,2083", " +16,5° ", 48.2083, 16.5],
  ["48°12'30", "16°22'10\"", 48.208333, 16.369444],
  ["48° 12′ 30,5″ N", "16º 22’ 10'' e", 48.208472, 16.369444],
  ["N 48° 12.5'", "W003°45", 48.208333, -3.75],
  ["33 52 30 S", "151:12:36", -33.875, 151.21],
  ["40.4 north", "3.75 W", 40.4, -3.75],
  ["-0°30'", "−3.75 W", -0.5, -3.75],
  ["16.5 Ost", "48.2 Nord", 48.2, 16.5],
  ["0", "16.5", 0, 16.5],
  ["4.825E+01", "1,65e1", 48.25, 16.5],
];

Deno.test("a position is read in each usual form, from two fields or from one", () => {
  for (const [north, east, latitude, longitude] of FORMS) {
    assert.deepEqual(readPosition(north, east), { latitude, longitude });
    for (const gap of [" ", ", ", ";", " / "]) {
      const halves = splitPosition(`${north}${gap}${east.trim()}`);
      assert.deepEqual(
        readPosition(halves.latitude, halves.longitude),
        { latitude, longitude },
        north + gap + east,
      );
    }
  }
});

Deno.test("what is unset, or 0, 0, is no position", () => {
  for (const both of [["", " "], ["nil nil", ""], ["N/A", null], [0, "0.000"], [NaN, undefined]]) {
    assert.equal(readPosition(...both), "none");
  }
});

Deno.test("what is ambiguous, contradictory or off the earth is not read", () => {
  for (
    const east of [
      "",
      "16.5 O",
      "16.5 N",
      "-16.5 E",
      "E 16 W",
      "16°60'",
      "16.5°30'",
      "16.22.10",
      "1622.5",
      "16 km",
    ]
  ) {
    assert.equal(readPosition("48.2", east), undefined, east);
  }
  for (const text of ["48,2", "48 12 16 22", "behind the church"]) {
    assert.deepEqual(splitPosition(text), { latitude: text, longitude: "" });
  }
});
