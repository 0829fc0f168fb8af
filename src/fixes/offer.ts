import type { Inspector } from "../inspect/inspector";
import { loadRepairer } from "../languages/load";
import type { ReadAsset } from "../platform";
import type { Diagnostic } from "../rules/diagnostic";
import { editedFile, printsMarkup } from "../source/embedded/edits";
import {
  languageOf,
  type ReadSource,
  realText,
  type SourceFile,
  type TextEdit,
} from "../source/file";
import { repairSharing } from "./aliasing";
import { repairLoop } from "./conditions";
import type { Fix, FixOptions } from "./fix";
import { readLoop } from "./loop/read";
import { previewOf } from "./preview";
import type { Repair } from "./repair";
import { programOf, unlessUnparsable } from "./program";
import { type Judgement, Verifier } from "./verifier";

export interface FixContext {
  readonly inspector: Inspector;
  readonly readSource: ReadSource;
  readonly readAsset: ReadAsset;
  /** Scripts of the project that run the file's loops on real data. */
  readonly drivers?: readonly SourceFile[];
}

const NOT_RUN: Judgement = {
  status: "unverified",
  evidence: "not verified: nothing was run",
  caution: null,
};

/** The smallest right edit first, then the idiomatic ones. */
export async function offerFixes(
  file: SourceFile,
  diagnostic: Diagnostic,
  options: FixOptions,
  context: FixContext,
): Promise<Fix[]> {
  const fixes: Fix[] = [];
  for await (const fix of fixesFor(file, diagnostic, options, context)) fixes.push(fix);
  return fixes;
}

/** The first verified fix, safe or not. Runs no more than it takes to find it. */
export async function bestFix(
  file: SourceFile,
  diagnostic: Diagnostic,
  context: FixContext,
): Promise<Fix | { readonly reason: string }> {
  for await (const fix of fixesFor(file, diagnostic, { verify: true }, context)) {
    return fix.status === "verified" ? fix : { reason: fix.evidence };
  }
  return { reason: "no fix is known to be right for this code" };
}

/** Null where the text does not parse, or no fix knows its form. */
export async function repairOf(
  file: SourceFile,
  diagnostic: Diagnostic,
  { readAsset, readSource }: Pick<FixContext, "readAsset" | "readSource">,
): Promise<Repair | null> {
  // The code does not show what was meant, so there is no fix.
  if (diagnostic.rule === "value-as-index") return null;
  const repairer = await loadRepairer(languageOf(file.dialect), readAsset);
  const program = await programOf(file, readAsset);
  if (!program) return null;
  if (diagnostic.rule === "aliased") {
    const isHere = diagnostic.change.path === file.path;
    return isHere ? repairSharing(file, program, repairer, diagnostic.change) : null;
  }
  const loop = readLoop(file, program, repairer.library, diagnostic);
  const printer = loop && (await repairer.loop(file, loop, readSource));
  return printer && repairLoop(loop, printer, printsMarkup(file, loop.head.loop));
}

async function* fixesFor(
  file: SourceFile,
  diagnostic: Diagnostic,
  { verify, inputs }: FixOptions,
  context: FixContext,
): AsyncGenerator<Fix> {
  const repair = await repairOf(file, diagnostic, context);
  if (!repair) return;
  const repairer = await loadRepairer(languageOf(file.dialect), context.readAsset);
  const verifier = new Verifier({ ...context, file, diagnostic, inputs }, repair);
  let hasPreferred = false;
  for (const { id, strategy, reading, rewrites } of repair.candidates) {
    for (const rewrite of rewrites) {
      const edits = merged(rewrite.edits);
      const edited = edits && editedFile(file, edits);
      if (!edited || edited.text === file.text) continue;
      if (!(await unlessUnparsable(() => repairer.parse(edited)))) continue;
      const judgement = verify ? await verifier.judge({ reading, ...rewrite }) : NOT_RUN;
      if (judgement.status === "failed") continue;

      const { status, evidence } = judgement;
      const caution = repair.caution ?? judgement.caution;
      const isPreferred: boolean = !hasPreferred && status === "verified" && caution === null;
      hasPreferred ||= isPreferred;
      const preview = previewOf(realText(file), realText(edited));
      const { title } = rewrite;
      yield { id, title, edits, status, evidence, caution, isPreferred, strategy, preview };
      break;
    }
  }
}

/** In order, with those that touch joined, so that any editor applies them alike. Null if two overlap. */
function merged(edits: readonly TextEdit[]): TextEdit[] | null {
  const result: TextEdit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const last = result.at(-1);
    if (last && edit.start < last.end) return null;
    if (last?.end === edit.start)
      result[result.length - 1] = { ...last, end: edit.end, text: last.text + edit.text };
    else if (edit.start < edit.end || edit.text !== "") result.push(edit);
  }
  return result;
}
