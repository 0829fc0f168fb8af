// Every way in which a cell can be marked: the cells, the legend and the spoken labels all read
// this one table.
import type { Cell, Row } from "../../src/trace/view";

interface Mark {
  /** Also the class of the cell, as `is-<name>`. */
  readonly name: string;
  readonly words: string;
  readonly applies: (cell: Cell) => boolean;
}

export const MARKS: readonly Mark[] = [
  { name: "unvisited", words: "not visited yet", applies: ({ state }) => state === "unvisited" },
  { name: "visited", words: "visited", applies: ({ state }) => state === "visited" },
  { name: "skipped", words: "skipped", applies: ({ state }) => state === "skipped" },
  { name: "revisited", words: "visited again", applies: ({ state }) => state === "revisited" },
  { name: "stale", words: "stale leftover", applies: ({ state }) => state === "stale" },
  { name: "inserted", words: "just added", applies: ({ change }) => change === "inserted" },
  { name: "overwritten", words: "overwritten", applies: ({ change }) => change === "overwritten" },
  { name: "copied", words: "copied here", applies: ({ change }) => change === "copied" },
  { name: "glanced", words: "also read this round", applies: (cell) => cell.isGlanced === true },
  { name: "hole", words: "hole: no element", applies: (cell) => cell.isHole === true },
  { name: "linked", words: "same letter, same object", applies: (cell) => cell.link !== undefined },
];

const PROGRESS_MARKS = new Set(["unvisited", "visited"]);

export function isWalked({ cursors }: Row): boolean {
  return cursors.some(({ role }) => role === "read" || role === "index");
}

/** The marks of a cell. A row that the loop does not walk gets none such as "not visited yet". */
export function marksOf(cell: Cell, isWalked = true): Mark[] {
  return MARKS.filter(
    ({ name, applies }) => applies(cell) && (isWalked || !PROGRESS_MARKS.has(name)),
  );
}

export function markClasses(cell: Cell, isWalked = true): string {
  return marksOf(cell, isWalked)
    .map(({ name }) => `is-${name}`)
    .join(" ");
}

export function linkLetter(link: number): string {
  return link <= 26 ? String.fromCharCode(64 + link) : String(link);
}

export function describeCell(cell: Cell, isWalked: boolean): string {
  const { key, slot, preview, was, shift, link } = cell;
  const marks = marksOf(cell, isWalked).filter(({ name }) => name !== "linked");
  return [
    `${key === undefined ? `index ${slot}` : `key ${key}`}: ${preview}`,
    ...marks.map(({ words }) => words),
    was !== undefined && `was ${was}`,
    shift !== 0 && `moved ${Math.abs(shift)} ${shift < 0 ? "left" : "right"}`,
    link !== undefined && `shared object ${linkLetter(link)}`,
  ]
    .filter(Boolean)
    .join(", ");
}
