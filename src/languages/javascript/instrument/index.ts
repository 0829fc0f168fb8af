import type { AnyNode } from "acorn";
import type { Dialect } from "../../../source/file";
import { ParseError } from "../../../source/parse-error";
import type { Instrumented } from "../../../trace/site";
import { parseScript } from "../syntax/parse";
import { isFunction, unwrap, walk } from "../syntax/tree";
import { instrumentCall } from "./calls";
import type { Context } from "./context";
import { Edits } from "./edits";
import { lowerExtension, toRunnable } from "./extensions";
import { LoopShapes } from "./loops/shapes";
import {
  type Cursored,
  instrumentForIn,
  instrumentForOf,
  instrumentTestedLoop,
  type Loop,
} from "./loops/statements";
import { instrumentRead } from "./reads";
import { instrumentRebinding } from "./rebinding";
import { instrumentCallbackRounds, instrumentRounds } from "./recording";
import { instrumentArrayLiteral, instrumentHandOut, instrumentRebuild } from "./sharing";
import { Sites } from "./sites";
import { Source } from "./source";
import { instrumentWrite } from "./writes";

/** Adds the probe's calls to a program, and keeps each line's number. Throws `ParseError`. */
export function instrumentScript(text: string, dialect: Dialect): Instrumented {
  const { program, isModule, isExtended, typeAttributes } = parseScript(text, dialect);
  try {
    const source = new Source(text, program);
    const [edits, sites, loops] = [new Edits(text), new Sites(), new LoopShapes(source)];
    const context: Context = { source, edits, sites, loops, isModule };
    for (const span of typeAttributes) edits.erase(span);
    walk(program, (node) => {
      if (isExtended) lowerExtension(context, node);
      instrumentNode(context, node);
      // Inside `with`, even the probe's names would be looked up on the user's object.
      return node.type !== "WithStatement" && (node.type as string) !== "Decorator";
    });
    const code = toRunnable(edits.apply(), dialect, isExtended);
    return { code, isModule, sites: sites.all };
  } catch (error) {
    throw error instanceof RangeError ? new ParseError("The code is nested too deeply", 0) : error;
  }
}

function instrumentNode(context: Context, node: AnyNode): void {
  const { source, edits, sites } = context;
  switch (node.type) {
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return instrumentLoop(context, node, instrumentTestedLoop(context, node));
    case "ForOfStatement":
      return instrumentLoop(context, node, instrumentForOf(context, node));
    case "ForInStatement":
      return instrumentLoop(context, node, instrumentForIn(context, node));
    case "CallExpression":
      instrumentCall(context, node);
      instrumentCallbackRounds(context, node);
      return instrumentRead(context, node);
    case "NewExpression":
      return instrumentCall(context, node);
    case "MemberExpression":
      instrumentWrite(context, node);
      return instrumentRead(context, node);
    case "ArrayExpression":
      return instrumentArrayLiteral(context, node);
    case "AssignmentExpression":
      instrumentRebinding(context, node);
      return instrumentRebuild(context, node);
    case "ArrowFunctionExpression":
      if (node.expression) instrumentHandOut(context, node.body, node.body);
      return;
    case "YieldExpression": {
      const { argument } = node;
      if (!argument) return;
      if (!node.delegate) return instrumentHandOut(context, node, argument);
      if (source.closest(node, isFunction)?.async) return;
      const site = sites.describe(node, { label: "yield*", collection: source.excerpt(argument) });
      return edits.passTo("__iiDelegate", [site], argument);
    }
    case "ReturnStatement":
      if (node.argument) instrumentHandOut(context, node, node.argument);
      return edits.noteStatement(node);
    case "ExpressionStatement":
      watchIfPromise(context, node.expression);
      return edits.noteStatement(node);
    case "VariableDeclarator":
      return watchIfPromise(context, node.init);
    case "ThrowStatement":
      // Only an Error knows where it comes from.
      if (node.argument.type !== "NewExpression")
        edits.passTo("__iiThrow", [source.lineOf(node)], node.argument);
      return edits.noteStatement(node);
    case "VariableDeclaration":
    case "PropertyDefinition":
    case "ExportDefaultDeclaration":
      return edits.noteStatement(node);
  }
}

function instrumentLoop(context: Context, loop: Loop, cursored: Cursored | undefined): void {
  if (cursored) instrumentRounds(context, loop, cursored.run, cursored.walked);
}

/** A call whose result is dropped or put aside may be the end of a chain of promises. */
function watchIfPromise({ source, edits }: Context, expression: AnyNode | null | undefined): void {
  const call = expression && source.usesPromises ? unwrap(expression) : undefined;
  const isCall = call?.type === "CallExpression" || call?.type === "NewExpression";
  if (isCall && call.callee.type !== "Super") edits.passTo("__iiWatchPromise", [], expression!);
}
