import * as build from "../../../ir/build";
import { Classes } from "../../../ir/classes";
import type { Lowered } from "../../../ir/module";
import { Scope, SELF } from "../../../ir/scope";
import type { SourceFile } from "../../../source/file";
import { parseScript } from "../syntax/parse";
import { type Context, lowerAll } from "./context";
import { LIBRARY } from "../library";
import { lowerNode } from "./nodes";

/** Throws `ParseError`. */
export function lowerScript({ text, dialect }: SourceFile): Lowered {
  const { program, comments } = parseScript(text, dialect);
  const scope = new Scope(null);
  const classes = new Classes(scope);
  const context: Context = {
    visit: lowerNode,
    classes,
    exports: new Map(),
    includes: [],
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
  const root = build.func(program, { name: null, exit: context.returnTo, scope }, body);
  const { exports, includes } = context;
  return { root, scope, comments, library: LIBRARY, classes, exports, includes };
}
