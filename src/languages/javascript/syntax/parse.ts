import { tsPlugin } from "@sveltejs/acorn-typescript";
import { type Comment, Parser, type Program } from "acorn";
import type { Dialect, Span } from "../../../source/file";
import { ParseError } from "../../../source/parse-error";
import { mendTypeScript } from "./typescript-plugin";

export interface ParsedScript {
  readonly program: Program;
  readonly comments: readonly Comment[];
  /** It has an `import`, an `export` or a top-level `await`; otherwise it is a sloppy script. */
  readonly isModule: boolean;
  /** Plain acorn could not read it: it has types, JSX or decorators. */
  readonly isExtended: boolean;
  /** The `, { with: … }` of each `import()` type, which the tool that removes types cannot read. */
  readonly typeAttributes: readonly Span[];
}

const IMPORT_CLAUSE = /^[ \t]*import\b[^;"']*?\bfrom\b/gm;

/**
 * The TypeScript plugin tries one reading after another. For each that fails, acorn would count
 * lines from the top of the file and capture a stack; an offset is all that is needed.
 */
class QuickToFail extends Parser {
  raise(pos: number, message: string): never {
    return fail(pos, message);
  }

  raiseRecoverable(pos: number, message: string): void {
    // An imported type may share its name with a value, and only the other file tells which it is.
    const name = /^Identifier '(.+)' has already been declared$/.exec(message)?.[1];
    const imports = (name && this.input.match(IMPORT_CLAUSE)) || [];
    if (!imports.some((clause) => clause.split(/[^\w$]+/).includes(name!))) fail(pos, message);
  }
}

function fail(pos: number, message: string): never {
  throw Object.assign(Object.create(SyntaxError.prototype) as SyntaxError, { message, pos });
}

const WithJsx = QuickToFail.extend(tsPlugin({ jsx: true }));
const JsxParser = WithJsx.extend(mendTypeScript({ isLenient: false }));
const TsxParser = WithJsx.extend(mendTypeScript({ isLenient: true }));
const TypeScriptParser = QuickToFail.extend(tsPlugin(), mendTypeScript({ isLenient: true }));

// Plain acorn goes first for JavaScript: it is faster, and never reads `a < b > (c)` as a call.
const PARSERS: Record<Exclude<Dialect, "rb">, readonly (typeof Parser)[]> = {
  js: [Parser, JsxParser],
  jsx: [Parser, JsxParser],
  ts: [TypeScriptParser],
  tsx: [TsxParser],
};

const LOOKS_LIKE_MODULE = /^[ \t]*(?:import[\s{*"']|export[\s{*])/m;

/** Throws `ParseError`, from the reading that got furthest. */
export function parseScript(text: string, dialect: Dialect): ParsedScript {
  const order = LOOKS_LIKE_MODULE.test(text) ? [true, false] : [false, true];
  let furthest: ParseError | undefined;
  for (const asModule of order) {
    for (const parser of PARSERS[dialect === "rb" ? "js" : dialect]) {
      try {
        const parsed = parseWith(parser, text, asModule);
        // The pattern also matches in comments and templates.
        const isFalseGuess = asModule && order[0] && !parsed.program.body.some(isImportOrExport);
        return isFalseGuess ? (tryAsScript(parser, text) ?? parsed) : parsed;
      } catch (error) {
        const failure = toParseError(error);
        if (!furthest || failure.offset > furthest.offset) furthest = failure;
      }
    }
  }
  throw furthest!;
}

function parseWith(parser: typeof Parser, text: string, isModule: boolean): ParsedScript {
  const comments: Comment[] = [];
  const isExtended = parser !== Parser;
  const program = parser.parse(text, {
    ecmaVersion: "latest",
    sourceType: isModule ? "module" : "script",
    // CommonJS files and Astro's front matter may return at the top.
    allowReturnOutsideFunction: true,
    // The TypeScript plugin needs locations, and eslint-scope needs ranges.
    locations: isExtended,
    ranges: true,
    onComment: comments,
  });
  const { typeAttributes = [] } = program as { typeAttributes?: Span[] };
  return { program, comments, isModule, isExtended, typeAttributes };
}

function tryAsScript(parser: typeof Parser, text: string): ParsedScript | undefined {
  try {
    return parseWith(parser, text, false);
  } catch {
    return undefined;
  }
}

function isImportOrExport({ type }: { type: string }): boolean {
  return /^(TS)?(Import|Export)/.test(type);
}

function toParseError(error: unknown): ParseError {
  if (error instanceof ParseError) return error;
  const { message, pos } = error as { message: string; pos?: number };
  // acorn catches some overflows of the stack itself.
  if (error instanceof RangeError || message.startsWith("Not enough stack space")) {
    return new ParseError("The code is nested too deeply", pos ?? 0);
  }
  return new ParseError(message.replace(/ \(\d+:\d+\)$/, ""), pos ?? 0);
}
