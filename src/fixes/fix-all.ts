import { diffLines } from "diff";
import type { Diagnostic } from "../rules/diagnostic";
import { partsOf } from "../source/embedded";
import { editedFile } from "../source/embedded/edits";
import {
  type ReadSource,
  realText,
  type SourceFile,
  type Span,
  type TextEdit,
} from "../source/file";
import type { FindingKind } from "../trace/finding";
import type { Fix } from "./fix";
import { bestFix, type FixContext } from "./offer";
import { unlessUnparsable } from "./program";
import { faultsIn } from "./warnings";

export interface BulkOptions {
  /** Also applies the unsafe fixes. */
  readonly unsafe?: boolean;
  readonly disabled?: ReadonlySet<FindingKind>;
}

interface Applied {
  readonly diagnostic: Diagnostic;
  readonly fix: Fix;
}

interface Left {
  readonly diagnostic: Diagnostic;
  readonly reason: string;
  /** The unsafe fix that was held back, if there is one. */
  readonly waiting: Fix | null;
}

export interface FixedFile {
  /** As it would be saved. */
  readonly text: string;
  /** In the order of the text. Each diagnostic has the lines that it had when it was fixed. */
  readonly applied: readonly Applied[];
  /** The faults that the new text still has. */
  readonly left: readonly Left[];
}

/** Applies the best fix of each fault, in each program of a file. Throws `ParseError`. */
export async function fixAll(
  original: SourceFile,
  context: FixContext,
  options: BulkOptions = {},
): Promise<FixedFile> {
  let file = original;
  const applied: Applied[] = [];
  const left: Left[] = [];
  for (let part = partsOf(original).length - 1; part >= 0; part--) {
    const fixed = await fixProgram(partsOf(file)[part]!, context, options);
    applied.unshift(...fixed.applied);
    left.unshift(...fixed.left);
    file = fixed.file;
  }
  return { text: realText(file), applied, left };
}

/** The safe fixes, as edits of the lines of the real text. Null where it does not parse. */
export async function safeEdits(
  file: SourceFile,
  context: FixContext,
  disabled: readonly FindingKind[],
): Promise<TextEdit[] | null> {
  const options = { disabled: new Set(disabled) };
  const fixed = await unlessUnparsable(() => fixAll(file, context, options));
  if (!fixed) return null;
  const edits: TextEdit[] = [];
  let start = 0;
  for (const { added, removed, value } of diffLines(realText(file), fixed.text)) {
    const end = added ? start : start + value.length;
    const replaced = added && edits.at(-1)?.end === start ? edits.pop() : undefined;
    if (added || removed) edits.push({ start, end, ...replaced, text: added ? value : "" });
    start = end;
  }
  return edits;
}

/**
 * One fix can move, mend or uncover another fault, so the text is checked anew after each, and
 * each is verified on the text that it is applied to. Going from the last to the first keeps the
 * reported lines those of the file as it was.
 */
async function fixProgram(original: SourceFile, outer: FixContext, options: BulkOptions) {
  let file = original;
  // Another file that imports this one must get it as it now is.
  const readSource: ReadSource = Object.assign(
    async (path: string) => (path === file.path ? file : outer.readSource(path)),
    { list: outer.readSource.list },
  );
  const context = { ...outer, readSource };
  const check = async () =>
    (await faultsIn(file, context)).filter(({ rule }) => !options.disabled?.has(rule));
  const applied: Applied[] = [];
  // The diagnostics that got no fix. They are keyed by their code, since positions change with each
  // edit.
  const refusals = new Map<string, Omit<Left, "diagnostic">>();
  let diagnostics = await check();
  for (let fixesLeft = 2 * diagnostics.length; fixesLeft > 0;) {
    const next = diagnostics.findLast((each) => !refusals.has(keyOf(file, each)));
    if (!next) break;
    const fix = await bestFix(file, next, context);
    if ("reason" in fix) refusals.set(keyOf(file, next), { ...fix, waiting: null });
    else if (fix.caution !== null && !options.unsafe)
      refusals.set(keyOf(file, next), { reason: fix.caution, waiting: fix });
    else {
      applied.unshift({ diagnostic: next, fix });
      file = editedFile(file, fix.edits)!;
      diagnostics = await check();
      fixesLeft--;
    }
  }
  const left = diagnostics.flatMap((diagnostic) => {
    const refusal = refusals.get(keyOf(file, diagnostic));
    const isOfNote = refusal && (diagnostic.severity === "warning" || refusal.waiting);
    return isOfNote ? [{ diagnostic, ...refusal }] : [];
  });
  return { file, applied, left };
}

function keyOf({ text }: SourceFile, { rule, loop, change }: Diagnostic): string {
  const codeOf = ({ start, end }: Span) => text.slice(start, end);
  // The preceding text tells two identical loops apart.
  const ahead = text.slice(0, (loop ?? change).start).slice(-200);
  return [rule, ahead, loop && codeOf(loop), codeOf(change)].join("\0");
}
