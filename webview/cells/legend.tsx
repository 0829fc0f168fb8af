import type { Row } from "../../src/trace/view";
import { useAccumulated } from "../common/measure";
import { CURSOR_GLYPHS } from "./cursors";
import { isWalked, MARKS, marksOf } from "./marks";

const SIGNS = [
  { name: "read", glyph: CURSOR_GLYPHS.read, words: "where the loop is" },
  { name: "write", glyph: CURSOR_GLYPHS.write, words: "where the next kept element goes" },
  { name: "other", glyph: CURSOR_GLYPHS.other, words: "another loop's cursor" },
  { name: "left", glyph: "← 1", words: "moved left" },
  { name: "right", glyph: "1 →", words: "moved right" },
];

/** Explains the marks that this run has shown so far, and no others. */
export function Legend({ scope, rows }: { scope: string; rows: readonly Row[] }) {
  const seen = useAccumulated<Set<string>>(
    scope,
    (earlier) => new Set([...(earlier ?? []), ...rows.flatMap(namesIn)]),
  );
  if (seen.size === 0) return null;
  return (
    <ul class="legend" aria-label="Legend">
      {SIGNS.filter(({ name }) => seen.has(name)).map(({ name, glyph, words }) => (
        <li key={name}>
          <span class={`cursor is-${name}`} aria-hidden="true">
            {glyph}
          </span>
          {words}
        </li>
      ))}
      {MARKS.filter(({ name }) => seen.has(name)).map(({ name, words }) => (
        <li key={name}>
          <span class={`swatch is-${name}`} aria-hidden="true" />
          {words}
        </li>
      ))}
    </ul>
  );
}

function namesIn(row: Row): string[] {
  const { cells, cursors } = row;
  return [
    ...cursors.map(({ role }) => role),
    // The step list shows both from the start.
    ...(isWalked(row) ? ["unvisited", "visited"] : []),
    ...cells.flatMap((cell) => marksOf(cell, false).map(({ name }) => name)),
    ...cells.filter(({ shift }) => shift !== 0).map(({ shift }) => (shift < 0 ? "left" : "right")),
  ];
}
