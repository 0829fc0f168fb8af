import type { SourceFile, Span } from "../source/file";
import { linesOf } from "../source/lines";
import type { Diagnostic } from "./diagnostic";

export const NEXT_LINE = "iteration-inspector-disable-next-line";
export const SAME_LINE = "iteration-inspector-disable-line";
/** Rule names may follow, and after ` -- ` a reason. */
const DIRECTIVE = /^\W*iteration-inspector-disable-(next-)?line(?![\w-])((?:[ \t,]+[a-z][a-z-]*)*)/;

export type Silencer = (diagnostic: Pick<Diagnostic, "rule" | "change" | "via">) => boolean;

interface Directive {
  /** The line that it silences. */
  readonly line: number;
  /** Empty for all rules. */
  readonly rules: readonly string[];
  /** Where its list of rules ends. */
  readonly end: number;
}

export function directivesOf(file: SourceFile, comments: readonly Span[]): Directive[] {
  return comments.flatMap(({ start, end }) => {
    const match = DIRECTIVE.exec(file.text.slice(start, end));
    if (!match) return [];
    const lines = linesOf(file);
    const line = match[1] ? lines.lineAt(end - 1) + 1 : lines.lineAt(start);
    return [
      { line, rules: match[2]!.split(/[\s,]+/).filter(Boolean), end: start + match[0].length },
    ];
  });
}

/** Tells whether one of the comments silences a change, or the call that leads to it. */
export function silencerOf(file: SourceFile, comments: readonly Span[]): Silencer {
  const directives = directivesOf(file, comments);
  return ({ rule, change, via }) =>
    directives.some(
      ({ line, rules }) =>
        (line === change.line || line === via?.line) &&
        (rules.length === 0 || rules.includes(rule)),
    );
}
