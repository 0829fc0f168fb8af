import { moduleOf } from "../ir/module";
import type { Frame } from "../analysis/flow/run";
import type { FindingKind } from "../trace/finding";
import type { Phrase, Sentence } from "../trace/view";
import type { Change } from "../analysis/flow/change";
import type { Code, Loop } from "../ir/code";
import type { AnalyzedProgram } from "../analysis/program";
import { changedObjectOf } from "../ir/tree";
import { isSame } from "../ir/term";
import { type LoopAnalysis, walkingCallOf } from "../analysis/loops/analyze";

/** A diagnostic as a rule states it. */
export interface Prediction {
  readonly rule: FindingKind;
  /** False where it also takes something that the text does not show. */
  readonly isCertain: boolean;
  readonly change: Code;
  readonly via: Code | null;
  /** The calls between the loop and the change. */
  readonly frames?: readonly Frame[];
  /** The call that hands the loop both its collection and its callback, and so stands for the loop. */
  readonly walkingCall?: Code;
  readonly loop: Loop | null;
  readonly collection: string;
  readonly message: Sentence;
  /** For the hover. */
  readonly why: readonly Sentence[];
}

export type Rule = (
  program: AnalyzedProgram,
  analyses: readonly LoopAnalysis[],
) => Iterable<Prediction>;

const LONGEST_QUOTE = 60;

/** Builds a sentence from a template; a string in it is the rule's own wording. */
export function say(wording: TemplateStringsArray, ...values: (Phrase | Sentence)[]): Sentence {
  return wording
    .flatMap((words, at) => [words, values[at] ?? []].flat())
    .filter((phrase) => phrase !== "");
}

/** The user's code on one line, cut if it is long. */
export function quote(code: Code): string {
  const { start, end } = code;
  const text = moduleOf(code)
    .file.text.slice(start, Math.min(end, start + 4 * LONGEST_QUOTE))
    .replace(/\s+/g, " ");
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1)}…` : text;
}

/** How the code spells a collection; the receiver of a bare `each` has no text of its own. */
export function spelling(code: Code): string {
  const isImplicit =
    code.kind === "name" && code.start === code.parent?.start && code.end === code.parent.end;
  return isImplicit ? "self" : quote(code);
}

export function walkedName(analysis: LoopAnalysis): string {
  const { traversal, loop } = analysis;
  const call = walkingCallOf(analysis);
  const passed =
    call?.args[
      analysis.context.caller!.args!.findIndex((arg) => isSame(arg, traversal!.collection))
    ];
  return traversal ? spelling(passed ?? traversal.code) : loop.label;
}

/** How the code spells the object that a change is made to. */
export function changedName(code: Code): string {
  return spelling(changedObjectOf(code) ?? code);
}

export type Located = Pick<Change, "code" | "via"> &
  Partial<Pick<Change, "name" | "isThroughView" | "frames">>;

/** The parts of a prediction that follow from a change inside a loop. */
export function about(
  analysis: LoopAnalysis,
  { code, via, frames }: Located,
  collection = walkedName(analysis),
) {
  return {
    change: code,
    via,
    frames,
    loop: analysis.loop,
    walkingCall: walkingCallOf(analysis),
    collection,
  };
}

/** Says how the loop reaches a change that is written elsewhere. */
export function route({ via, name = "", isThroughView }: Located): Sentence[] {
  if (isThroughView) {
    return [
      say`The collection is a live view: ${{ code: name.replace(/=$/, "") }} changes it at once, without naming it.`,
    ];
  }
  return via ? [say`The loop reaches this change through ${{ code: quote(via) }}.`] : [];
}
