// Runs an edited copy of a trial, and reduces the run to what two versions must agree on.
import type { Inspector } from "../inspect/inspector";
import type { Diagnostic } from "../rules/diagnostic";
import type { Ending } from "../sandbox/engine";
import type { Limits } from "../sandbox/limits";
import {
  contains,
  overlaps,
  type Place,
  type SourceFile,
  type Span,
  type TextEdit,
} from "../source/file";
import { editSnippet, type Snippet } from "../source/snippet";
import { type Finding, isFault } from "../trace/finding";
import { Entry } from "../trace/store/log";
import type { Trace } from "../trace/trace";
import { withoutReferenceNotes } from "./notes";

export interface Behaviour {
  readonly ending: Ending;
  /** What the program printed, mixed with the harness's notes. */
  readonly output: string;
  readonly standInCalls: readonly string[];
  /** Their places are those of the file before the edits. */
  readonly faults: readonly Finding[];
}

export interface Bench {
  readonly file: SourceFile;
  readonly diagnostic: Diagnostic;
  readonly inspector: Inspector;
  readonly limits: Partial<Limits>;
}

/** Null where the snippet does not hold the code that the edits change. */
export async function behaviourOf(
  { file, diagnostic, inspector, limits }: Bench,
  snippet: Snippet,
  edits: readonly TextEdit[],
): Promise<Behaviour | null> {
  const fitted = fit(snippet, file, diagnostic.loop ?? diagnostic.change, edits);
  const edited = fitted && editSnippet(snippet, file, fitted);
  if (!edited) return null;
  const { ending, output, trace, findings } = await inspector.run(edited, limits);
  const restore = (place: Place | null) =>
    place?.path === file.path
      ? { ...place, start: offsetBefore(fitted, place.start), end: offsetBefore(fitted, place.end) }
      : place;
  const faults = findings
    .filter((each) => isFault(each) || (each.kind === "skipped-pair" && isAbout(diagnostic, each)))
    .map((each) => ({ ...each, change: restore(each.change), loop: restore(each.loop) }));
  return { ending, output, standInCalls: standInCallsOf(trace), faults };
}

/**
 * Adapts edits of the file to a snippet, which may hold little more than the loop. An insertion
 * outside the snippet moves to its edge, and the deletion of code that it lacks is dropped.
 */
function fit(snippet: Snippet, file: SourceFile, subject: Span, edits: readonly TextEdit[]) {
  const stretches = snippet.origins
    .filter((origin) => origin.file.path === file.path)
    .map(({ start, end, offset }) => ({ start: offset, end: offset + end - start }));
  // The loop may be there twice: in its function, and on its own. Both copies must get each edit.
  const [home] = joined(stretches)
    .filter((stretch) => contains(stretch, subject))
    .sort((a, b) => a.end - a.start - (b.end - b.start));
  if (!home) return null;
  const ordered = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  return ordered.flatMap((edit) => {
    if (edit.start < edit.end) {
      const isMissing = edit.text === "" && !stretches.some((stretch) => contains(stretch, edit));
      return isMissing && !contains(home, edit) ? [] : aroundKept(file, edit, stretches);
    }
    const at = Math.max(home.start, Math.min(edit.start, home.end));
    return [{ start: at, end: at, text: edit.text }];
  });
}

/**
 * Joins stretches that are adjacent in the file, though generated text separates them in the
 * snippet.
 */
function joined(stretches: readonly Span[]): Span[] {
  const runs: Span[] = [];
  for (const { start, end } of stretches) {
    runs.push({ start: runs.at(-1)?.end === start ? runs.pop()!.start : start, end });
  }
  return runs;
}

/**
 * Splits an edit in two around an assumed test that it leaves unchanged, so the test's wrapper
 * survives.
 */
function aroundKept(file: SourceFile, edit: TextEdit, stretches: readonly Span[]): TextEdit[] {
  const kept = stretches.find((stretch) => contains(edit, stretch) && !contains(stretch, edit));
  const at = kept ? edit.text.indexOf(file.text.slice(kept.start, kept.end)) : -1;
  if (!kept || at < 0) return [edit];
  return [
    { start: edit.start, end: kept.start, text: edit.text.slice(0, at) },
    { start: kept.end, end: edit.end, text: edit.text.slice(at + kept.end - kept.start) },
  ].filter(({ start, end, text }) => start < end || text !== "");
}

/** Where an offset of the edited text was; inside new text, at the edit that wrote it. */
function offsetBefore(orderedEdits: readonly TextEdit[], offset: number): number {
  let growth = 0;
  for (const { start, end, text } of orderedEdits) {
    if (offset < start + growth) break;
    if (offset < start + growth + text.length) return start;
    growth += text.length - (end - start);
  }
  return offset - growth;
}

function standInCallsOf({ log, values }: Trace): string[] {
  const calls: string[] = [];
  for (let time = 0; time < log.length; time++) {
    if (log.entry(time) === Entry.Call) calls.push(values.preview(log.item(time), time));
  }
  return calls;
}

/**
 * Whether a finding concerns the diagnostic's loop or shared object. Its kind may differ from the
 * rule.
 */
export function isAbout(diagnostic: Diagnostic, { kind, change, loop }: Finding): boolean {
  if ((kind === "aliased") !== (diagnostic.rule === "aliased")) return false;
  const isSameChange =
    change?.path === diagnostic.change.path && overlaps(change, diagnostic.change);
  if (kind === "aliased" || !loop || !diagnostic.loop) return isSameChange;
  const isHere = loop.path === diagnostic.loop.path && overlaps(loop, diagnostic.loop);
  // Where the diagnostic's loop is a call such as `each(items, callback)`, the run's is in `each`.
  const isStartedHere = !isHere && isSameChange && contains(diagnostic.loop, diagnostic.change);
  const isSameLoop = (isHere && loop.start === diagnostic.loop.start) || isStartedHere;
  return isSameLoop && (isFault({ kind }) || kind === diagnostic.rule);
}

export function errorOf({ ending }: Behaviour): string | null {
  return ending.outcome === "threw" ? ending.error.name : null;
}

export function behaveAlike(one: Behaviour, other: Behaviour): boolean {
  return (
    one.ending.outcome === other.ending.outcome &&
    errorOf(one) === errorOf(other) &&
    withoutReferenceNotes(one.output) === withoutReferenceNotes(other.output) &&
    one.standInCalls.join("\n") === other.standInCalls.join("\n")
  );
}
