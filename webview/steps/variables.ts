// How a step's variables are named and laid out, in the panel and in the editor.
import type { LineNote } from "../../src/protocol";
import { plainText, type Frame, type StepLine, type Variable } from "../../src/trace/view";
import { clamp } from "../common/format";

const CHARACTER_WIDTH = 7.3;
const COLUMN_PADDING = 13;
const FEWEST_CHARACTERS = 2;
const MOST_CHARACTERS = 18;
const LONGEST_TEST_NAME = 10;
const ROLES: readonly Variable["role"][] = ["variable", "test", "result", "value"];

/** A column of the step list. */
export interface VariableColumn {
  readonly key: string;
  readonly role: Variable["role"];
  readonly name: string;
  readonly heading: string;
  readonly width: number;
  /** Some value is longer than `width`, so the column takes any room that is left. */
  readonly isCut: boolean;
}

export function keyOf({ role, name }: Variable): string {
  return `${role} ${name}`;
}

export function inOrder<Item extends Pick<Variable, "role">>(items: readonly Item[]): Item[] {
  return items.toSorted((a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role));
}

/** A long test would crowd out the values, and a test of one word would pass for a variable. */
export function shortNameOf({ role, name }: Variable): string {
  const isUnfit = name.length > LONGEST_TEST_NAME || !name.includes(" ");
  return role === "test" && isUnfit ? "test" : name;
}

/** Columns are only added and widened, so that the list holds still while it scrolls. */
export function withColumnsOf(
  earlier: readonly VariableColumn[],
  lines: readonly StepLine[],
): VariableColumn[] {
  const columns = new Map(earlier.map((column) => [column.key, column]));
  for (const variable of lines.flatMap(({ variables }) => variables ?? [])) {
    // Only the last step has the loop's value, and that step's line is the place for it.
    if (variable.role === "value") continue;
    const { role, name, preview } = variable;
    const heading = shortNameOf(variable);
    const key = keyOf(variable);
    const characters = clamp(
      Math.max(heading.length, preview.length),
      FEWEST_CHARACTERS,
      MOST_CHARACTERS,
    );
    const width = Math.ceil(characters * CHARACTER_WIDTH) + COLUMN_PADDING;
    const before = columns.get(key);
    const isCut = preview.length > MOST_CHARACTERS || before?.isCut === true;
    columns.set(key, {
      key,
      role,
      name,
      heading,
      isCut,
      width: Math.max(width, before?.width ?? 0),
    });
  }
  return inOrder([...columns.values()]);
}

/** What stands between a variable's name and its value. */
export function signOf({ role }: Variable): string {
  return role === "variable" ? "=" : "→";
}

/** What the editor writes at the ends of the loop's lines. */
export function notesOf({ variables = [], place, kind, brief }: Frame): LineNote[] {
  const notes = inOrder(variables).flatMap((variable) => {
    const text = `${shortNameOf(variable)} ${signOf(variable)} ${variable.preview}`;
    return variable.place ? [{ place: variable.place, text }] : [];
  });
  // "visit 7" adds nothing to "number = 7" on the same line.
  const isTold = kind === "visit" && notes.some((note) => note.place.line === place?.line);
  return place && !isTold ? [{ place, text: plainText(brief) }, ...notes] : notes;
}
