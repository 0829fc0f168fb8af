/** Starts a line that the harness prints among the program's own output. */
export const NOTE_MARK = "\u001e";

/**
 * Both a fix and its reference print:
 * - `state`: the values that the watched code can have changed.
 * - `leaves`: the collection after the loop, if it has a name to be read by.
 * - `raised`: an error left the loop.
 *
 * Only a reference prints:
 * - `visits`: how many elements the loop visited.
 * - `added`: the loop put a new element ahead of its cursor.
 * - `unusable`: it cannot tell what visiting each element once means on this input.
 */
export type NoteKind = "state" | "leaves" | "raised" | "visits" | "added" | "unusable";

export function firstNote(output: string, kind: NoteKind): string | null {
  return new RegExp(`${NOTE_MARK}${kind} (.*)`).exec(output)?.[1] ?? null;
}

export function withoutReferenceNotes(output: string): string {
  return output.replace(new RegExp(`${NOTE_MARK}(visits|added|unusable) .*\n`, "g"), "");
}
