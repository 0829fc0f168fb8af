import stringWidth from "string-width";
import { printable } from "../../source/printable";
import { clip, counted, fitted, shorten } from "../narration/words";
import { type Cell, plainText, type Row, type StepLine } from "../view";
import type { Viewer } from "./viewer";

const LONGEST_PREVIEW = 14;
const LONGEST_VARIABLE = 32;
const CELLS = 7;
const STEPS_AHEAD_OF_PROBLEM = 2;

export const DIAGRAM_LEGEND = "[x] cursor   (x) further cursor   !x skipped or visited again";

/** Draws a run in plain text, a line a step. A long run is cut to the steps around its first problem. */
export function drawDiagram(viewer: Viewer, run: number, mostSteps: number): string[] {
  const timeline = viewer.timeline(run);
  if (!timeline) return [];
  const [problem] = timeline.problemTimes;
  const wanted = problem === undefined ? 0 : timeline.stepAt(problem) - STEPS_AHEAD_OF_PROBLEM;
  const isProblemInSight = wanted + STEPS_AHEAD_OF_PROBLEM < mostSteps - 1;
  const first = isProblemInSight ? 0 : Math.min(wanted, timeline.length - mostSteps);
  const lines = viewer.stepLines(run, first, mostSteps, CELLS) ?? [];
  const later = timeline.length - first - lines.length;
  return [
    ...(first > 0 ? [`… ${counted(first, "earlier step")}`] : []),
    ...alignColumns(lines.map(columnsOf)),
    ...(later > 0 ? [`… ${counted(later, "later step")}`] : []),
  ];
}

function columnsOf({ step, row, text, place, variables = [] }: StepLine): string[] {
  const words = printable(plainText(fitted(text)));
  const values = variables.map(({ name, role, preview }) =>
    printable(
      role === "test" ? `${name} → ${preview}` : `${name} = ${shorten(preview, LONGEST_VARIABLE)}`,
    ),
  );
  return [
    String(step + 1),
    ...(row ? drawCells(row) : Array<string>(CELLS + 3).fill("")),
    place ? `${words} (line ${place.line})` : words,
    values.length > 0 ? ` ${values.join(", ")}` : "",
  ];
}

function drawCells({ cells, cursors, length }: Row): string[] {
  const first = cells[0]?.slot ?? 0;
  const end = first + cells.length;
  const cursor = cursors[0]?.slot;
  const drawn = cells.map((cell) =>
    cell.slot === cursor
      ? `[${drawCell(cell)}]`
      : cursors.some(({ slot }) => slot === cell.slot)
        ? `(${drawCell(cell)})`
        : ` ${drawCell(cell)} `,
  );
  if (end < length) drawn.push("…");
  else if (cursor !== undefined && cursor >= end) drawn.push("[ ]");
  const lead = first > 0 ? "…" : cursor !== undefined && cursor < 0 ? "[ ]" : " ";
  return [lead, ...drawn, ...Array<string>(CELLS + 1 - drawn.length).fill(""), " "];
}

function drawCell({ key, preview, state }: Cell): string {
  const mark = state === "skipped" || state === "revisited" ? "!" : "";
  return mark + printable(clip(key ?? preview, LONGEST_PREVIEW));
}

export function alignColumns(rows: readonly string[][], gap = " "): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    Math.max(...rows.map((row) => stringWidth(row[column]!))),
  );
  return rows.map((row) =>
    row
      .map((text, column) => text + " ".repeat(widths[column]! - stringWidth(text)))
      .filter((_, column) => widths[column]! > 0)
      .join(gap)
      .trimEnd(),
  );
}
