// What the text tells of a value that is being stored in a collection.
import type { AnyNode, CallExpression, Identifier } from "acorn";
import { contains, type Span } from "../../../source/file";
import { MUTATORS, WALKERS } from "../library";
import { isFunction, methodCall, unwrap } from "../syntax/tree";
import { isLoop } from "./loops/shapes";
import type { Source } from "./source";

const TAKES = new Set(["shift", "pop", "splice", "at"]);

/** A variable, a slot or a removal's result: something that may be an element already. */
function isVerbatim(source: Source, value: AnyNode): boolean {
  const node = unwrap(value.type === "SpreadElement" ? value.argument : value);
  if (node.type === "ThisExpression" || node.type === "MemberExpression") return true;
  if (node.type !== "Identifier") return TAKES.has(methodCall(node)?.name ?? "");
  const definition = source.definitionOf(node);
  const isWorkedOut = definition && /^(Binary|Unary|Template)/.test(unwrap(definition).type);
  return node.name !== "undefined" && !isWorkedOut;
}

/** The call that a function is the callback of, if that call runs it once for each element. */
export function walkerCallOf(source: Source, fn: AnyNode): AnyNode | undefined {
  const call = source.parentOf(fn);
  const method = call && methodCall(call);
  if (!method) return undefined;
  const isCallback =
    method.name === "from"
      ? method.args[1] === fn
      : method.args[0] === fn && WALKERS.has(method.name);
  return isCallback ? call : undefined;
}

/** Whether the value is one variable or field in every round of the innermost loop around it. */
export function outlivesRound(source: Source, value: AnyNode): boolean {
  const node = unwrap(value);
  if (node.type === "MemberExpression") {
    const object = unwrap(node.object);
    return !node.computed && (object.type === "ThisExpression" || outlivesRound(source, object));
  }
  const changed = changedAndGivenBy(source, node);
  if (changed) return outlivesRound(source, changed);
  if (node.type === "CallExpression") return handsBackOneObject(source, node);
  const variable = source.variableOf(node);
  const declared = variable?.identifiers[0] as AnyNode | undefined;
  if (!variable || !declared) return node.type === "Identifier" && node.name !== "undefined";
  if (isDeclaredOutsideRound(source, node, declared)) return true;
  // `const item = template` makes no new object.
  const original = source.definitionOf(node);
  return !!original && original.end <= node.start && outlivesRound(source, original);
}

/** A call of a helper that returns an outliving argument, or a variable from outside itself. */
function handsBackOneObject(source: Source, call: CallExpression): boolean {
  const helper = source.functionCalledBy(call);
  if (!helper || helper.async || helper.generator || contains(helper, call)) return false;
  const { body, params } = helper;
  // A method that only gives a field is a look-up.
  if (methodCall(call) && (body.type !== "BlockStatement" || body.body.length < 2)) return false;
  const last = body.type === "BlockStatement" ? body.body.at(-1) : body;
  const result =
    last?.type === "ReturnStatement" ? last.argument : last === body ? body : undefined;
  const variable = result && source.variableOf(result);
  if (!variable) {
    const field = result && unwrap(result);
    return (
      field?.type === "MemberExpression" &&
      !field.computed &&
      field.object.type === "ThisExpression"
    );
  }
  if (source.writesOf(variable).some(({ at }) => contains(helper, at))) return false;
  const declared = variable.identifiers[0] as AnyNode | undefined;
  if (!declared || !contains(helper, declared)) return true;
  const argument = call.arguments[params.indexOf(declared as never)];
  return argument !== undefined && outlivesRound(source, argument);
}

/** The `target` of `Object.assign(target, …)` and `target.sort()`. */
function changedAndGivenBy(source: Source, node: AnyNode): AnyNode | undefined {
  const call = methodCall(node);
  if (!call) return undefined;
  if (call.name === "assign" && source.excerpt(call.receiver) === "Object") return call.args[0];
  const effect = MUTATORS.get(call.name)?.effect;
  const givesReceiver = effect === "sort" || effect === "reorder" || effect === "overwrite";
  return givesReceiver ? call.receiver : undefined;
}

function isDeclaredOutsideRound(source: Source, node: AnyNode, declared: AnyNode): boolean {
  for (const ancestor of source.ancestorsOf(node)) {
    if (ancestor.type === "ForStatement") return !contains(ancestor.body, declared);
    const isRound = isLoop(ancestor) || (isFunction(ancestor) && walkerCallOf(source, ancestor));
    if (isRound) return !contains(ancestor, declared);
    // Each call of a helper may be a round of its caller's loop, or a step of a recursion.
    if (isFunction(ancestor))
      return (
        !contains(ancestor, declared) || ancestor.params.some((each) => contains(each, declared))
      );
  }
  return true;
}

export function storeFacts(source: Source, values: readonly AnyNode[]) {
  return {
    verbatim: values.some((value) => isVerbatim(source, value)),
    outlivesRound: values.some((value) => outlivesRound(source, value)),
  };
}

/** The name that a new collection is given: `grid` in `const grid = Array(3).fill([])`. */
export function destinationOf(source: Source, expression: AnyNode): string | undefined {
  const node = source.outermost(expression);
  const parent = source.parentOf(node);
  switch (parent?.type) {
    case "VariableDeclarator":
      return source.excerpt(parent.id.type === "Identifier" ? bareName(parent.id) : parent.id);
    case "AssignmentExpression":
      return source.excerpt(parent.left);
    case "Property":
    case "PropertyDefinition":
      return parent.value === node ? source.excerpt(parent.key) : undefined;
    default:
      return undefined;
  }
}

/** An identifier's node also spans its type annotation. */
function bareName({ start, name }: Identifier): Span {
  return { start, end: start + name.length };
}
