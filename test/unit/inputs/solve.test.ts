import { expect, test } from "vitest";
import { choicesOf } from "../../../src/inputs/solve/choices";
import { matchingText, wordAt } from "../../../src/inputs/solve/samples";

test("choices come once each, those with the fewest departures first", () => {
  const picks = [...choicesOf([3, 1, 2])].map((pick) => pick.join(""));
  expect(picks).toEqual(["000", "100", "200", "001", "101", "201"]);
});

test("sample words never repeat", () => {
  expect(new Set(Array.from({ length: 40 }, (_, at) => wordAt(at))).size).toBe(40);
});

test.each([
  /^tmp_\d+$/,
  /\.(png|jpe?g)$/i,
  /^[A-Z]{2}-\d{3,}$/,
  /^\s*#/,
  /(?:a|b)+@\w+\.com/,
  /^[^aeiou]\b/,
])("matches %s", (pattern) => {
  for (const variation of [0, 1, 7]) expect(matchingText(pattern, variation)).toMatch(pattern);
});
