import * as build from "../../../ir/build";
import { Classes } from "../../../ir/classes";
import type { Lowered } from "../../../ir/module";
import { SELF } from "../../../ir/scope";
import type { SourceFile } from "../../../source/file";
import { parseRuby } from "../syntax/parse";
import { type Context, lower, scopeWith } from "./context";
import { LIBRARY } from "../library";
import { lowerNode } from "./nodes";

/** The parser must have been loaded. Throws `ParseError`. */
export function lowerRuby({ text }: SourceFile): Lowered {
  const { program, comments, spanOf } = parseRuby(text);
  const scope = scopeWith(program.locals, null);
  const classes = new Classes(scope);
  // Methods defined at the top belong to every object.
  const cls = (scope.declare(SELF).selfOf = classes.obtain("Object"));
  const context: Context = {
    visit: lowerNode,
    includes: [],
    visibility: { isPrivate: false },
    text,
    spanOf,
    classes,
    scope,
    cls,
    returnTo: Symbol(),
  };
  const body = lower(program.statements, context);
  const root = build.func(body, { name: null, exit: context.returnTo, scope }, body);
  const { includes } = context;
  return { root, scope, comments, library: LIBRARY, classes, exports: new Map(), includes };
}
