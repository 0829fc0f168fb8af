import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { columnsOf } from "../../../webview/cells/columns";
import { shorten } from "../../../webview/cells/labels";
import { CELL_GAP, NO_EXTENT, sizingFor } from "../../../webview/cells/sizing";
import { seriesOf } from "../../../webview/compare/series";
import {
  LINE_HEIGHT,
  offsetShowing,
  scrollScale,
  TALLEST,
} from "../../../webview/steps/scroll-scale";

describe("a row's columns", () => {
  function draw(
    { slots, length, lengthBefore = length, cursor = 0, shape = "list" },
    capacity = 9,
  ) {
    const cells = slots.map((slot) => ({ slot }));
    const row = { cells, length, lengthBefore, shape, cursors: [{ slot: cursor }] };
    return columnsOf(row, capacity)
      .map(({ slot, kind, followsGap }) => `${followsGap ? "… " : ""}${kind} ${slot}`)
      .join(", ");
  }

  test("show the slot that a removal vacated, in a list only", () => {
    const row = { slots: [0], length: 1, lengthBefore: 2 };
    expect(draw(row)).toBe("cell 0, vacated 1");
    expect(draw({ ...row, shape: "map" })).toBe("cell 0");
  });

  test("show a cursor beyond either end", () => {
    expect(draw({ slots: [0], length: 1, cursor: -1 })).toBe("outside -1, cell 0");
    expect(draw({ slots: [0], length: 1, cursor: 900 })).toBe("cell 0, … outside 900");
  });

  test("show nothing beyond an end that is out of the window", () => {
    expect(draw({ slots: [5, 6], length: 9, lengthBefore: 10, cursor: 9 })).toBe("cell 5, cell 6");
  });

  test("stay few when a long list is cleared", () => {
    expect(draw({ slots: [], length: 0, lengthBefore: 100_000 }, 2)).toBe("vacated 0, vacated 1");
  });
});

test("the cells fit every width from 320 px, whatever they hold", () => {
  const property = fc.property(fc.integer({ min: 300, max: 4000 }), fc.nat(500), (width, text) => {
    const { capacity, cellWidth } = sizingFor(width, {
      characters: text,
      slots: text % 7,
      fieldCharacters: text % 30,
    });
    expect(capacity * (cellWidth + CELL_GAP) - CELL_GAP).toBeLessThanOrEqual(width);
  });
  fc.assert(property, { seed: 1 });
});

test("short values get narrower cells where that shows the whole collection", () => {
  expect(sizingFor(460, { ...NO_EXTENT, characters: 3, slots: 8 }).capacity).toBe(8);
  expect(sizingFor(460, { ...NO_EXTENT, characters: 3, slots: 80 }).cellWidth).toBe(52);
});

test.each([
  ["12345", "12345"],
  ['"a long string"', '"a long s…'],
  ["😀".repeat(11), `${"😀".repeat(9)}…`],
])("a chip shows %s as %s", (preview, label) => expect(shorten(preview)).toBe(label));

describe("the step list", () => {
  const view = 12 * LINE_HEIGHT;

  test.each([5, 1000, 2_000_000])("of %i lines scrolls to its last in a bounded area", (count) => {
    const { scrollHeight, ratio } = scrollScale(count, view);
    expect(scrollHeight).toBeLessThanOrEqual(TALLEST);
    expect((scrollHeight - view) * ratio + view).toBeCloseTo(count * LINE_HEIGHT);
  });

  test("moves only for a line that is out of view", () => {
    expect(offsetShowing(5, 0, view)).toBe(0);
    expect(offsetShowing(11, 0, view)).toBe(LINE_HEIGHT);
    expect(offsetShowing(100, 1e6, view)).toBe(94 * LINE_HEIGHT);
  });
});

test("the chart joins equal counts and names their growth", () => {
  const strategy = (title, moves) => ({
    title,
    growth: [10, 100, 1000].map((size) => ({ size, moves: moves(size) })),
  });
  const triangle = (n) => (n * (n - 1)) / 2;
  const series = seriesOf([
    strategy("reverse", () => 0),
    strategy("copy", triangle),
    strategy("swap", (n) => n - 1),
    strategy("hold", triangle),
    { title: "does not apply", growth: [] },
  ]);
  expect(series.map(({ titles, trend }) => [titles, trend])).toEqual([
    [["copy", "hold"], "quadratic"],
    [["swap"], "linear"],
    [["reverse"], "no moves"],
  ]);
});
