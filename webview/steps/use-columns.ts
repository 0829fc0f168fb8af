import { plainText, type StepLine } from "../../src/trace/view";
import { shorten } from "../cells/labels";
import { clamp, formatNumber } from "../common/format";
import { useAccumulated } from "../common/measure";
import { withColumnsOf, type VariableColumn } from "./variables";

const CHARACTER_WIDTH = 6.7;
const CHIP_PADDING = 8;
const CHIP_GAP = 3;
const NARROWEST_CHIP = 22;
/** A part of a row is worth showing only around a change, and fewer than this tell nothing. */
const FEWEST_CHIPS = 3;
/** An ellipsis, or a cursor past the end. */
const SIGN_WIDTH = 14;
const TEXT_CHARACTER_WIDTH = 7;
const NARROWEST_TEXT = 110;
const WIDEST_TEXT = 230;
const PLACE_WIDTH = 60;
/** The flag, the gaps and the scroll bar. */
const MARGINS = 56;

export type Columns = ReturnType<typeof useColumns>;

/**
 * Shares out the list's width: first to the variables, then to the text, the chips and the place.
 * All lines share the result, so that a slot or a variable is a column.
 */
export function useColumns(
  scope: string,
  lines: readonly StepLine[],
  listWidth: number,
  stepCount: number,
) {
  const useLargest = (sizes: number[]) =>
    useAccumulated<number>(scope, (earlier = 0) => Math.max(earlier, ...sizes));
  const rows = lines.flatMap(({ row }) => row ?? []);
  const cells = rows.flatMap((row) => row.cells).filter(({ isHole }) => !isHole);
  const previews = [...new Set(cells.map(({ key, preview }) => key ?? preview))];
  const characters = useLargest(previews.map((preview) => shorten(preview).length));
  const longestRow = useLargest(rows.map((row) => row.cells.length));
  const longestText = useLargest(lines.map(({ text }) => plainText(text).length));
  const hasChange = useLargest(lines.map(({ kind }) => Number(kind === "change"))) > 0;
  const variables = useAccumulated<VariableColumn[]>(scope, (earlier = []) =>
    withColumnsOf(earlier, lines),
  );

  const numberWidth = formatNumber(stepCount).length * 8;
  const fixed = variables.reduce((sum, { width }) => sum + width, numberWidth + MARGINS);
  const textWidth = clamp(longestText * TEXT_CHARACTER_WIDTH, NARROWEST_TEXT, WIDEST_TEXT);
  const chipWidth = Math.max(
    NARROWEST_CHIP,
    Math.ceil(characters * CHARACTER_WIDTH + CHIP_PADDING),
  );
  const pitch = chipWidth + CHIP_GAP;
  const room = listWidth - fixed - textWidth;
  const fitting = Math.min(Math.floor((room - 2 * SIGN_WIDTH) / pitch), longestRow);
  const fewest = hasChange ? Math.min(FEWEST_CHIPS, longestRow) : longestRow;
  const chipCount = fitting >= fewest ? fitting : 0;
  const chipsWidth = chipCount > 0 ? chipCount * pitch + 2 * SIGN_WIDTH : 0;
  return {
    variables,
    chipCount,
    hasPlace: room - chipsWidth >= PLACE_WIDTH && !variables.some(({ isCut }) => isCut),
    style: {
      minWidth: `${fixed + NARROWEST_TEXT}px`,
      "--number-width": `${numberWidth}px`,
      "--chips-width": `${chipsWidth}px`,
      "--chip-width": `${chipWidth}px`,
      "--text-width": `${textWidth}px`,
    },
  };
}
