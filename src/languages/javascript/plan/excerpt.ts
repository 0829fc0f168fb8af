import type { AnyNode } from "acorn";
import { isFunction, unwrap, walk } from "../syntax/tree";
import {
  type Binding,
  declarationsOf,
  initialValueOf,
  isFromPackage,
  isClass,
  isDefinition,
  isReassigned,
} from "./code/bindings";
import { isMissing } from "./code/models";
import { isInside, moduleOf, textOf } from "./code/module";
import { isNamespace } from "./code/typescript";
import type { Workspace } from "./code/workspace";
import type { Span } from "../../../source/file";
import { type Receiver, usesReceiver } from "./receiver";
import { isDataLiteral, isConstant, withoutFreeze } from "./code/literals";

/** What an inspection is about. */
export interface Focus extends Span {
  /** The first loop, call or statement in it. */
  readonly node: AnyNode;
}

/** One way to get a loop to run: which of the user's code is run, and what is left to inputs. */
export interface Excerpt {
  /**
   * `program`: the top of the file. `function`: a call of the function that holds the loop.
   * `loop`: the loop's statements, with the definitions of the variables that they read.
   * `isolated`: the same, with an input for every variable and nothing imported.
   */
  readonly extent: "program" | "function" | "loop" | "isolated";
  readonly workspace: Workspace;
  readonly focus: Focus;
  /** The statements to run, or the one function to call. */
  readonly body: readonly AnyNode[];
  readonly receiver?: Receiver;
  /** The expression that the loop walks, for which an input is put in. */
  readonly substitute?: AnyNode;
  /** The data that the file spells out is not used. */
  readonly replacesData: boolean;
  /** The names of the user's inputs. */
  readonly given: ReadonlySet<string>;
}

/** Calls by which a framework hands state to a component. */
const STATE_HOOK =
  /^(React\.)?(use(?!Callback$|Memo$)[A-Z]\w*|ref|shallowRef|reactive|defineProps)$/;
/** Calls that give back a function which does what their argument does. */
const FUNCTION_WRAPPER = /^(\w+\.)?(useCallback|useEvent|debounce|throttle|memoize|action)$/;

export function isInBody({ body }: Excerpt, node: AnyNode): boolean {
  return body.some((each) => isInside(node, each));
}

/** A declaration that is taken out of the body, so that an input can take its place or use it. */
export function isLifted(excerpt: Excerpt, declaration: AnyNode): boolean {
  if (moduleOf(declaration) !== excerpt.workspace.main) return false;
  const value = declaration.type === "VariableDeclarator" ? declaration.init : declaration;
  if (!value || isNamespace(value)) return false;
  const isState = excerpt.extent === "function" && isStateHook(excerpt, unwrap(value));
  // The generated data may be made of classes that the file defines further down.
  const isAhead = excerpt.replacesData && excerpt.extent === "program" && isClass(declaration);
  return (
    (isState || isAhead) &&
    !isInside(declaration, excerpt.focus.node) &&
    !isNested(excerpt, declaration)
  );
}

/** Only the body's own statements can be lifted; those of a loop or a helper run many times. */
function isNested({ body }: Excerpt, declaration: AnyNode): boolean {
  const statements = body.flatMap((node) =>
    isFunction(node) && body.length === 1 && node.body.type === "BlockStatement"
      ? node.body.body
      : node,
  );
  return !statements.some(
    (statement) =>
      statement === declaration ||
      (statement.type === "VariableDeclaration" &&
        statement.declarations.includes(declaration as never)),
  );
}

function isStateHook(excerpt: Excerpt, value: AnyNode): boolean {
  const isHook = value.type === "CallExpression" && STATE_HOOK.test(textOf(value.callee));
  return isHook && startsWithMissingName(excerpt, value);
}

/** An outer variable whose declaration cannot be run, so that its value has to be an input. */
export function lacksDefinition(excerpt: Excerpt, binding: Binding): boolean {
  const [declaration] = declarationsOf(binding);
  if (!declaration) return true;
  if (declaration.type !== "VariableDeclarator") return false;
  if (!declaration.init) return false;
  const value = unwrap(declaration.init);
  if (needsItsOwnFunction(excerpt, value)) return true;
  if (isFunction(value) || wrappedFunction(value) || value.type === "ThisExpression") return false;
  if (excerpt.extent === "isolated") return !isDefinition(value) && !isConstantData(binding);
  if (isPlainData(binding)) return false;
  return (
    // A counter that only the loop moves starts where its declaration puts it.
    isReassigned(binding, (write) => !isInside(write, excerpt.focus.node)) ||
    startsWithMissingName(excerpt, value) ||
    excerpt.given.has(binding.name)
  );
}

function isConstantData(binding: Binding): boolean {
  const value = initialValueOf(binding);
  return isPlainData(binding) && value?.type !== "NewExpression";
}

/** A variable that starts as a literal, a function or a new object: not derived from other data. */
export function isPlainData(binding: Binding): boolean {
  const written = initialValueOf(binding);
  if (!written) return false;
  const value = withoutFreeze(written);
  if (value.type === "ArrayExpression") {
    return value.elements.every(
      (each) => each?.type !== "Identifier" && each?.type !== "SpreadElement",
    );
  }
  if (value.type === "NewExpression") return value.arguments.every(isSpelledOut);
  return isDefinition(value) || isSpelledOut(value) || textOf(value) === "Object.create(null)";
}

function isSpelledOut(node: AnyNode): boolean {
  if (node.type === "ObjectExpression")
    return node.properties.every(({ type }) => type === "Property");
  return isConstant(node) || isDataLiteral(node) || textOf(node) === "[]";
}

/** The function in `useCallback(() => …)` and its like. */
export function wrappedFunction(node: AnyNode): AnyNode | undefined {
  const isWrapper = node.type === "CallExpression" && FUNCTION_WRAPPER.test(textOf(node.callee));
  return isWrapper && node.arguments[0] && isFunction(node.arguments[0])
    ? node.arguments[0]
    : undefined;
}

function startsWithMissingName(excerpt: Excerpt, value: AnyNode): boolean {
  if (value.type !== "CallExpression" && value.type !== "NewExpression") return false;
  let root = unwrap(value.callee);
  while (root.type === "MemberExpression" || root.type === "CallExpression") {
    root = unwrap(root.type === "MemberExpression" ? root.object : root.callee);
  }
  if (root.type !== "Identifier") return false;
  // `items.slice()` on an undeclared `items` is still a copy of that input.
  const binding = excerpt.workspace.bindingOf(root);
  return isMissing(binding) && (root === value.callee || isFromPackage(binding));
}

/** It awaits, yields, reads `arguments`, or uses a `this` other than the excerpt's. */
function needsItsOwnFunction({ receiver }: Excerpt, value: AnyNode): boolean {
  let needs = usesReceiver(value) && !(receiver && isInside(value, receiver.scope));
  walk(value, (node) => {
    needs ||= /^(Await|Yield)Expression$/.test(node.type) || textOf(node) === "arguments";
    return !isFunction(node);
  });
  return needs;
}
