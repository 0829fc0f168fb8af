// Reads a loop's rounds into the neutral list of actions.
import type { AnyNode, CallExpression, MemberExpression } from "acorn";
import { contains, type Span } from "../../../../source/file";
import type { Action, Deed, LoopText, Named } from "../../../recording/actions";
import { MUTATORS } from "../../library";
import {
  type FunctionNode,
  isFunction,
  memberName,
  methodCall,
  unwrap,
  walk,
} from "../../syntax/tree";
import { accessOf, isOverwritten } from "../loops/accesses";
import { callbackLoopOf } from "../loops/callback-loops";
import { runsEveryRound } from "../loops/counter";
import { splitOffset } from "../loops/linear";
import { isLoop, isTestedLoop } from "../loops/shapes";
import type { Source } from "../source";
import { Names } from "./names";

/** Built-ins that give the same result each time, and change nothing that the program can read. */
const PURE_FUNCTIONS =
  /^(console\.\w+|Math\.(?!random)\w+|Number(\.\w+)?|String|Boolean|parseInt|parseFloat|isNaN)$/;
const READING_METHODS = new Set(
  `at charAt charCodeAt codePointAt concat endsWith has includes indexOf join lastIndexOf repeat slice
  split startsWith substring toFixed toLowerCase toString toUpperCase trim`.split(/\s+/),
);
const RUNS_OTHER_CODE =
  /^(Await|Yield|Import|TaggedTemplate)Expression$|^(ForOf|With)Statement$|^(Spread|JSX)Element$/;

/** A loop statement, or the callback of a call that walks. */
export interface RoundCode {
  /** The statement, or the function. */
  readonly owner: AnyNode;
  /** What runs in every round. */
  readonly parts: readonly AnyNode[];
  readonly head: readonly AnyNode[];
  /** The patterns that the loop fills for each round. */
  readonly targets: readonly AnyNode[];
  readonly walked: AnyNode | undefined;
}

/** Whether the node has rounds of its own. */
export function hasRounds(source: Source, node: AnyNode): boolean {
  const call = isFunction(node) ? source.parentOf(node) : undefined;
  return call ? callbackLoopOf(source, call)?.callback === node : isLoop(node);
}

export function readRounds(source: Source, code: RoundCode): LoopText<AnyNode> {
  const { owner, parts, head, targets } = code;
  const innermostLoopOf = (node: AnyNode) =>
    source.closest(node, (each): each is AnyNode => hasRounds(source, each));
  const names = new Names(source, owner, [...parts, ...targets], (declared) => {
    if (![...parts, ...targets].some((part) => contains(part, declared))) return "outer";
    return innermostLoopOf(declared) === owner ? "round" : "inner";
  });
  const actions: Action<AnyNode>[] = [];
  for (const part of parts) {
    walk(part, (node) => {
      if ((isFunction(node) && !hasRounds(source, node)) || node.type === "ClassBody") return false;
      const isCertain = () => runsEveryRound(source, node, owner);
      for (const deed of deedsOf(source, names, node, isCertain)) {
        const { start, end } = deed.kind === "write" ? assignmentOf(source, node) : node;
        const guards = guardsOf(source, node, owner);
        actions.push({
          ...deed,
          start,
          end,
          node,
          guards,
          isInInnerLoop: innermostLoopOf(node) !== owner,
        });
      }
      return node.type !== "WithStatement";
    });
  }
  const parameters: Named[] = [];
  for (const target of targets) {
    walk(target, (node) => {
      const binding = node.type === "Identifier" ? source.variableOf(node) : undefined;
      if (binding && (binding.identifiers[0] === node || isOverwritten(source, node)))
        parameters.push(names.of(node)!);
    });
  }
  const test = isTestedLoop(owner) ? (owner.test ?? undefined) : undefined;
  return { actions, head, test, parameters, walked: names.of(code.walked) };
}

function deedsOf(source: Source, names: Names, node: AnyNode, isCertain: () => boolean): Deed[] {
  const deeds: Deed[] = [];
  const access = accessOf(source, node);
  const indexed = access && names.of(access.object);
  const indexOf = (index: AnyNode) => {
    const { base, offset } = splitOffset(index);
    return { named: names.of(base?.type === "UpdateExpression" ? base.argument : base), offset };
  };
  if (indexed) {
    const { named: by, offset } = indexOf(access.index);
    const outer = accessOf(source, source.parentOf(source.outermost(node))!);
    const column = outer && unwrap(outer.object) === node ? indexOf(outer.index).named : undefined;
    const isRead =
      access.kind === "read" && offset === 0 && !isWritten(source, node) && isCertain();
    deeds.push({ kind: "index", of: indexed, by, column, isCertain: isRead });
  }
  const walked = names.of(
    node.type === "ForOfStatement" ? node.right : callbackLoopOf(source, node)?.collection,
  );
  if (walked) deeds.push({ kind: "walk", of: walked });
  if (node.type === "Identifier") deeds.push(...useOf(source, names, node));
  else if (node.type === "MemberExpression") deeds.push(...memberDeedsOf(source, names, node));
  else if (node.type === "CallExpression") deeds.push(...callDeedsOf(source, names, node));
  else if (node.type === "NewExpression") deeds.push({ kind: "call" });
  else if (RUNS_OTHER_CODE.test(node.type)) deeds.push({ kind: "call" });
  else if (/^(Break|Continue|Return|Throw)Statement$/.test(node.type)) deeds.push({ kind: "jump" });
  return deeds;
}

function useOf(source: Source, names: Names, node: AnyNode): Deed[] {
  const of = names.of(node);
  const parent = source.parentOf(source.outermost(node))!;
  if (!of || (node.type === "Identifier" && !source.variableOf(node))) return [];
  if (!isWritten(source, node)) {
    const isOwner = parent.type === "MemberExpression" && unwrap(parent.object) === node;
    return [{ kind: "read", of, measures: isOwner && isMeasure(parent) }];
  }
  const assignment = assignmentOf(source, node);
  const value =
    assignment.type === "VariableDeclarator"
      ? assignment.init
      : "right" in assignment
        ? assignment.right
        : undefined;
  if (value && isFunction(unwrap(value))) return [];
  const updates =
    assignment.type === "UpdateExpression" ||
    ("operator" in assignment && assignment.operator !== "=");
  const follows =
    value && !updates && assignment === parent ? names.of(splitOffset(value).base) : undefined;
  return [
    { kind: "write", of, follows, updates },
    ...(updates ? [{ kind: "read", of } as const] : []),
  ];
}

function memberDeedsOf(source: Source, names: Names, node: MemberExpression): Deed[] {
  const parent = source.parentOf(source.outermost(node))!;
  if (parent.type === "CallExpression" && unwrap(parent.callee) === node) return [];
  const isDeleted = parent.type === "UnaryExpression" && parent.operator === "delete";
  const isChanged = isDeleted || isWritten(source, node);
  if (names.of(node))
    return [...useOf(source, names, node), ...(isChanged ? [{ kind: "change" } as const] : [])];
  if (isChanged) return [{ kind: "change", of: rootOf(names, node.object), stores: node.computed }];
  if (source.getters.has(memberName(node) ?? "")) return [{ kind: "call" }];
  return isMeasure(node) && names.of(node.object) ? [] : [{ kind: "look" }];
}

function callDeedsOf(source: Source, names: Names, node: CallExpression): Deed[] {
  const method = methodCall(node);
  if (isPure(source, node)) return [];
  if (!method && isInert(source, source.functionCalledBy(node))) return [{ kind: "ask" }];
  if (method && MUTATORS.has(method.name))
    return [{ kind: "change", of: rootOf(names, method.receiver) }];
  return [{ kind: method && READING_METHODS.has(method.name) ? "look" : "call" }];
}

function isPure(source: Source, call: CallExpression): boolean {
  const isShadowed = source.variableOf(methodCall(call)?.receiver ?? call.callee) !== undefined;
  return !isShadowed && PURE_FUNCTIONS.test(source.excerpt(call.callee));
}

/** It assigns only to its own variables, does not throw, and calls only built-ins that read. */
function isInert(source: Source, helper: FunctionNode | undefined): boolean {
  if (!helper) return false;
  let isSo = true;
  walk(helper, (node) => {
    if (node.type === "CallExpression")
      isSo &&= isPure(source, node) || READING_METHODS.has(methodCall(node)?.name ?? "");
    else if (
      (node.type === "Identifier" || node.type === "MemberExpression") &&
      node !== helper.id &&
      isWritten(source, node)
    ) {
      const declared = source.variableOf(node)?.identifiers[0] as AnyNode | undefined;
      isSo &&= declared !== undefined && contains(helper, declared);
    } else isSo &&= !RUNS_OTHER_CODE.test(node.type) && !/^(Throw|New)/.test(node.type);
  });
  return isSo;
}

/** The `groups` of `groups[key].members`. */
function rootOf(names: Names, expression: AnyNode): Named | undefined {
  const node = unwrap(expression);
  if (node.type === "AssignmentExpression") return rootOf(names, node.left);
  return (
    names.of(node) ?? (node.type === "MemberExpression" ? rootOf(names, node.object) : undefined)
  );
}

function isMeasure(member: AnyNode): boolean {
  return memberName(member) === "length";
}

function isWritten(source: Source, node: AnyNode): boolean {
  const outermost = source.outermost(node);
  const parent = source.parentOf(outermost)!;
  if (parent.type === "VariableDeclarator") return parent.id === node && !!parent.init;
  if (parent.type === "AssignmentExpression") return parent.left === outermost;
  return parent.type === "UpdateExpression" || isOverwritten(source, node);
}

/** The whole assignment or declarator in which a target stands. */
function assignmentOf(source: Source, target: AnyNode): AnyNode {
  const isPart = ({ type }: AnyNode) => /Pattern$|^(Property|RestElement)$/.test(type);
  let whole = source.parentOf(source.outermost(target))!;
  while (isPart(whole)) whole = source.parentOf(whole)!;
  return whole;
}

function guardsOf(source: Source, node: AnyNode, owner: AnyNode): Span[] {
  const guards: Span[] = [];
  for (const ancestor of source.ancestorsOf(node)) {
    if (ancestor === owner) break;
    if (ancestor.type === "IfStatement" || ancestor.type === "ConditionalExpression")
      guards.push(ancestor.test);
    else if (ancestor.type === "LogicalExpression") guards.push(ancestor.left);
    else if (ancestor.type === "SwitchStatement")
      guards.push(ancestor.discriminant, ...ancestor.cases.flatMap(({ test }) => test ?? []));
    else if (isTestedLoop(ancestor) && ancestor.test) guards.push(ancestor.test);
    else if (ancestor.type === "ForInStatement" || ancestor.type === "ForOfStatement")
      guards.push(ancestor.right);
    else if (ancestor.type === "TryStatement") guards.push(ancestor.block);
  }
  return guards;
}
