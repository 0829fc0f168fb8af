import * as build from "../../../ir/build";
import { type Lowered, Classes } from "../../../project/program";
import { Scope, SELF } from "../../../ir/scope";
import type { SourceFile } from "../../../source/file";
import { parseScript } from "../syntax/parse";
import type { Context } from "./context";
import { LIBRARY } from "./library";
import { lowerAll } from "./nodes";

/** Throws `ParseError`. */
export function lowerScript({ text, dialect }: SourceFile): Lowered {
  const { program, comments } = parseScript(text, dialect);
  const classes = new Classes();
  const scope = new Scope(null);
  const context: Context = {
    classes,
    declared: new Map(),
    lodash: new Map(),
    scope,
    functionScope: scope,
    cls: classes.obtain(null),
    returnTo: Symbol(),
    breakTo: null,
    continueTo: null,
    labels: new Map(),
  };
  scope.declare(SELF).selfOf = context.cls;
  const body = build.sequence(program, lowerAll(program.body, context));
  const root = build.func(program, { name: null, exit: context.returnTo }, body);
  return { root, comments, library: LIBRARY, classes, declared: context.declared };
}
