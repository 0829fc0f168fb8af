import type { Span } from "../source/file";
import type { FindingKind } from "../trace/finding";
import type { Phrase, Sentence } from "../trace/view";
import type { Change } from "../analysis/flow/change";
import type { Code, Loop } from "../ir/code";
import type { Program } from "../project/program";
import { changedObjectOf } from "../ir/tree";
import type { LoopAnalysis } from "../analysis/loops/analyze";

/** A diagnostic as a rule states it. */
export interface Prediction {
  readonly rule: FindingKind;
  /** False where it also takes something that the text does not show. */
  readonly isCertain: boolean;
  readonly change: Code;
  readonly via: Code | null;
  /** How many calls lie between the loop and the change. */
  readonly depth?: number;
  readonly loop: Loop | null;
  readonly collection: string;
  readonly message: Sentence;
  /** For the hover. */
  readonly why: readonly Sentence[];
}

export type Rule = (program: Program, analyses: readonly LoopAnalysis[]) => Iterable<Prediction>;

const LONGEST_QUOTE = 60;

/** Builds a sentence from a template; a string in it is the rule's own wording. */
export function say(wording: TemplateStringsArray, ...values: (Phrase | Sentence)[]): Sentence {
  return wording
    .flatMap((words, at) => [words, values[at] ?? []].flat())
    .filter((phrase) => phrase !== "");
}

/** The user's code on one line, cut if it is long. */
export function quote({ file }: Program, { start, end }: Span): string {
  const text = file.text
    .slice(start, Math.min(end, start + 4 * LONGEST_QUOTE))
    .replace(/\s+/g, " ");
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1)}…` : text;
}

/** How the code spells a collection; the receiver of a bare `each` has no text of its own. */
export function spelling(program: Program, code: Code): string {
  const isImplicit =
    code.kind === "name" && code.start === code.parent?.start && code.end === code.parent.end;
  return isImplicit ? "self" : quote(program, code);
}

export function walkedName({ program, traversal, loop }: LoopAnalysis): string {
  return traversal ? spelling(program, traversal.code) : loop.label;
}

/** How the code spells the object that a change is made to. */
export function changedName(program: Program, code: Code): string {
  return spelling(program, changedObjectOf(code) ?? code);
}

export type Located = Pick<Change, "code" | "via"> &
  Partial<Pick<Change, "name" | "isThroughView" | "depth">>;

/** The parts of a prediction that follow from a change inside a loop. */
export function about(
  analysis: LoopAnalysis,
  { code, via, depth }: Located,
  collection = walkedName(analysis),
) {
  return { change: code, via, depth, loop: analysis.loop, collection };
}

/** Says how the loop reaches a change that is written elsewhere. */
export function route(
  { program }: LoopAnalysis,
  { via, name = "", isThroughView }: Located,
): Sentence[] {
  if (isThroughView) {
    return [
      say`The collection is a live view: ${{ code: name.replace(/=$/, "") }} changes it at once, without naming it.`,
    ];
  }
  return via ? [say`The loop reaches this change through ${{ code: quote(program, via) }}.`] : [];
}
