import type { Cell, Row } from "../../src/trace/view";
import { clamp } from "../common/format";
import { secondFieldOf } from "./second-field";

export const CELL_GAP = 6;
const CHARACTER_WIDTH = 7.4;
const CELL_PADDING = 18;
const NARROWEST = 52;
/** Allowed where it shows the whole collection at once. */
const SQUEEZED = 42;
/** Below this nobody can tell one long value from the next. */
const NARROWEST_FOR_LONG_VALUES = 72;
const WIDEST = 220;
/** Of the small type under an object's label. */
const FIELD_CHARACTER_WIDTH = 6.1;
const MOST_CELLS = 40;
/** Enough to see an element leave, its neighbour slide in and the cursor pass on. */
const WANTED_CELLS = 4;
/** Kept free for the removed element, the slot that it vacates, or a cursor past the end. */
const SPARE = NARROWEST + CELL_GAP;

export interface Sizing {
  readonly cellWidth: number;
  /** The cells that fit. */
  readonly capacity: number;
  /** Values of up to three characters are drawn large; long ones take several lines. */
  readonly text: "short" | "medium" | "long";
}

/** The most that a run's rows have had to hold. */
export interface Extent {
  readonly characters: number;
  readonly slots: number;
  /** Of the field under an object's label, which gets room where there is some. */
  readonly fieldCharacters: number;
}

export const NO_EXTENT: Extent = { characters: 0, slots: 0, fieldCharacters: 0 };

export function extendedBy(extent: Extent, rows: readonly Row[]): Extent {
  const texts = rows.flatMap(({ cells, removed }) => [...cells, ...removed].map(charactersOf));
  const slots = Math.max(extent.slots, ...rows.flatMap((row) => [row.length, row.lengthBefore]));
  // An index is set in smaller type than a value.
  const indexCharacters = String(slots).length - 2;
  return {
    characters: Math.max(extent.characters, indexCharacters, ...texts),
    slots,
    fieldCharacters: Math.max(extent.fieldCharacters, ...rows.flatMap(fieldLengthsOf)),
  };
}

function fieldLengthsOf({ cells }: Row): number[] {
  const second = secondFieldOf(cells);
  return cells
    .flatMap(({ fields = [] }) => fields.filter(({ name }) => name === second))
    .map(({ name, preview }) => `${name}: ${preview}`.length);
}

function charactersOf({ preview, key = "", isHole }: Cell): number {
  return isHole ? 0 : Math.max(preview.length, key.length);
}

/** All cells have one width, so that a shift is plain to see and rows line up. */
export function sizingFor(available: number, extent: Extent): Sizing {
  const { characters, slots, fieldCharacters } = extent;
  const room = available - SPARE;
  const wanted = Math.ceil(characters * CHARACTER_WIDTH + CELL_PADDING);
  const share = Math.floor(room / clamp(slots, 2, WANTED_CELLS)) - CELL_GAP;
  const whole = Math.floor((room + CELL_GAP) / Math.max(slots, 1)) - CELL_GAP;
  const narrowest = whole >= SQUEEZED ? Math.min(whole, NARROWEST) : NARROWEST;
  const withField = Math.max(
    wanted,
    Math.ceil(fieldCharacters * FIELD_CHARACTER_WIDTH + CELL_PADDING),
  );
  const cellWidth = clamp(withField, narrowest, clamp(share, NARROWEST_FOR_LONG_VALUES, WIDEST));
  const capacity = clamp(Math.floor((room + CELL_GAP) / (cellWidth + CELL_GAP)), 2, MOST_CELLS);
  if (wanted > cellWidth) return { cellWidth, capacity, text: "long" };
  return {
    cellWidth,
    capacity,
    text: characters <= 3 && fieldCharacters === 0 ? "short" : "medium",
  };
}
