import { moduleOf } from "../ir/module";
import { placeOfCode } from "../rules/present";
import type { ReadAsset } from "../platform";
import type { ReadSource, SourceFile, Span } from "../source/file";
import { placeOf } from "../source/lines";
import { ParseError } from "../source/parse-error";
import { type CheckedFile, analyze } from "../rules/apply";
import type { Explanation } from "./explanation";
import { describeMutator, describeWalker } from "./methods";
import { involvedChanges, whySafe } from "./safety";
import type { Code } from "../ir/code";
import { analysesOf, type LoopAnalysis } from "../analysis/loops/analyze";
import { say, walkedName } from "../rules/prediction";

/** What a hover at the offset says; null on unrelated code, and where the text does not parse. */
export async function explainAt(
  file: SourceFile,
  offset: number,
  readAsset: ReadAsset,
  readSource?: ReadSource,
): Promise<Explanation | null> {
  try {
    const checked = await analyze(file, readAsset, readSource);
    return (
      explainDiagnostic(checked, offset) ??
      explainLimit(checked, offset) ??
      explainLoop(checked, offset)
    );
  } catch (error) {
    if (error instanceof ParseError) return null;
    throw error;
  }
}

function covers(span: Span | undefined, offset: number): span is Span {
  return !!span && span.start <= offset && offset <= span.end;
}

function nameSpanOf(code: Code): Span | undefined {
  return code.kind === "call"
    ? code.traits.nameSpan
    : code.kind === "loop"
      ? code.nameSpan
      : undefined;
}

function explainDiagnostic(
  { reported, analyses }: CheckedFile,
  offset: number,
): Explanation | undefined {
  const found = reported.findLast(({ diagnostic }) => covers(diagnostic.change, offset));
  if (!found) return undefined;
  const { prediction, diagnostic } = found;
  const analysis = analyses.find(({ loop }) => loop === prediction.loop);
  const isOnMethod =
    moduleOf(prediction.change).file.path === diagnostic.change.path &&
    covers(nameSpanOf(prediction.change), offset);
  const method = isOnMethod ? describeMutator(prediction.change, analysis) : [];
  const paragraphs = [...prediction.why, ...method];
  return {
    place: diagnostic.change,
    title: prediction.message,
    paragraphs,
    loop: diagnostic.loop,
    diagnostic,
  };
}

function explainLimit(
  { program, unfinished }: CheckedFile,
  offset: number,
): Explanation | undefined {
  const loop = unfinished.find(({ nameSpan }) => covers(nameSpan, offset));
  if (!loop) return undefined;
  return {
    place: placeOf(program.main.file, loop.nameSpan),
    title: say`This loop was not fully checked.`,
    paragraphs: [
      say`The analysis reached its limit and gave up, so a fault here may have no squiggle.`,
    ],
    loop: placeOfCode(loop),
    diagnostic: null,
  };
}

function explainLoop(checked: CheckedFile, offset: number): Explanation | null {
  const { program, analyses } = checked;
  const around = program.main.loops.filter((loop) => covers(loop, offset));
  // The loops that hold the offset come first, from the inside out; then those that call into it.
  for (const analysis of new Set([
    ...around.flatMap((loop) => analysesOf(program, loop)),
    ...analyses,
  ])) {
    const changes = involvedChanges(analysis);
    const hasDiagnostic = checked.predictions.some(({ loop }) => loop === analysis.loop);
    const { drive } = analysis.loop;
    const removesItself =
      drive.by === "elements" && drive.mutator && drive.mutator.effect !== "overwrite";
    if (changes.length === 0 && !hasDiagnostic && !removesItself) continue;
    const change = changes.find(
      ({ code }) => moduleOf(code) === program.main && covers(nameSpanOf(code), offset),
    );
    const span = change ? nameSpanOf(change.code) : analysis.loop.nameSpan;
    if (!covers(span, offset) || (!change && moduleOf(analysis.loop) !== program.main)) continue;
    const method = change ? describeMutator(change.code, analysis) : describeWalker(analysis);
    const explanation = explain(checked, analysis, span, method);
    if (explanation) return explanation;
  }
  return null;
}

function explain(
  { program, predictions }: CheckedFile,
  analysis: LoopAnalysis,
  span: Span,
  method: Explanation["paragraphs"],
): Explanation | undefined {
  const isFaulty = predictions.some(
    ({ loop, rule }) => loop === analysis.loop && rule !== "quadratic",
  );
  const reasons = isFaulty ? [] : whySafe(analysis);
  const name = { code: walkedName(analysis) };
  if (reasons.length + method.length === 0) return undefined;
  return {
    place: placeOf(program.main.file, span),
    title:
      reasons.length > 0
        ? say`This loop changes its collection safely.`
        : say`How ${{ code: program.main.file.text.slice(span.start, span.end) }} treats ${analysis.traversal ? name : "its collection"}`,
    paragraphs: [...reasons, ...method],
    loop: placeOfCode(analysis.loop),
    diagnostic: null,
  };
}
