import * as build from "../../../ir/build";
import { type Lowered, Classes } from "../../../project/program";
import type { ReadAsset } from "../../../platform";
import type { SourceFile } from "../../../source/file";
import { loadRubyParser, parseRuby } from "../syntax/parse";
import { type Context, scopeWith } from "./context";
import { LIBRARY } from "./library";
import { lower } from "./nodes";

/** Throws `ParseError`. */
export async function lowerRuby({ text }: SourceFile, readAsset: ReadAsset): Promise<Lowered> {
  await loadRubyParser(readAsset);
  const { program, comments, spanOf } = parseRuby(text);
  const classes = new Classes();
  // Methods defined at the top belong to every object.
  const cls = classes.obtain("Object");
  const scope = scopeWith(program.locals, null, cls);
  const context: Context = { spanOf, classes, scope, cls, returnTo: Symbol() };
  const body = lower(program.statements, context);
  const root = build.func(body, { name: null, exit: context.returnTo }, body);
  return { root, comments, library: LIBRARY, classes, declared: new Map() };
}
