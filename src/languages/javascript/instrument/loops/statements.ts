// Instruments loop statements. Each is put in a block with an object of its own, which is told of
// each round, of the test that fails, and in a `finally` of every other way out:
//
//   { const loop = __iiIndexLoop(…); try {
//     for (let i = 0; (i < a.length) || loop.finish(a, i); i++) { __iiRound(loop, a, i); … }
//   } finally { loop.leave(); } }
import type { AnyNode, ForInStatement, ForOfStatement } from "acorn";
import { contains } from "../../../../source/file";

import type { HookName } from "../../probe/hooks";
import { memberName, methodCall, unwrap } from "../../syntax/tree";
import type { Binding } from "../bindings";
import { type Context, recall } from "../context";
import { drainOf } from "../index-source";
import type { SiteFacts } from "../sites";
import { isWrappable } from "../source";
import { walkInline } from "./accesses";
import type { TestedLoop } from "./counter";
import type { DrainShape } from "./drain-shape";
import type { IndexShape } from "./index-shape";
import { isLoop } from "./shapes";

export type Loop = ForInStatement | ForOfStatement | TestedLoop;

const LABELS = {
  ForStatement: "for",
  WhileStatement: "while",
  DoWhileStatement: "do…while",
  ForInStatement: "for…in",
  ForOfStatement: "for…of",
} as const;

function labelOf(loop: Loop): string {
  return loop.type === "ForOfStatement" && loop.await ? "for await" : LABELS[loop.type];
}

export function describeLoop({ source, sites }: Context, loop: Loop): number {
  const isTail = loop.type === "DoWhileStatement";
  const start = isTail ? source.text.lastIndexOf("while", loop.test.start) : loop.start;
  const end =
    start + source.text.slice(start, isTail ? loop.end : loop.body.start).trimEnd().length;
  return sites.describe(loop, { label: labelOf(loop), head: { start, end } });
}

function describe(
  context: Context,
  loop: Loop,
  object: AnyNode,
  facts?: Partial<SiteFacts>,
): number {
  describeLoop(context, loop);
  return context.sites.describe(loop, { collection: context.source.excerpt(object), ...facts });
}

/** How a loop follows its cursor: the code of the object that does it, and the collection. */
export interface Cursored {
  readonly run: string;
  readonly walked?: AnyNode;
}

/** A loop together with its labels, which must stay directly ahead of it. */
export function labelled({ source }: Context, statement: AnyNode): AnyNode {
  let outer = statement;
  while (source.parentOf(outer)?.type === "LabeledStatement") outer = source.parentOf(outer)!;
  return outer;
}

/** `setUp` is the statements ahead of the loop, and `ending` those after it. `leaving` runs on every way out. */
export function enclose(
  context: Context,
  loop: Loop,
  name: string,
  setUp: string,
  ending = "",
  leaving = `${name}.leave()`,
): void {
  const before = `{ const ${name} = ${setUp}; try { `;
  context.edits.wrap(labelled(context, loop), before, `${ending} } finally { ${leaving}; } }`);
}

function creation(hook: HookName, site: number, loop: Loop, ...rest: (number | string)[]): string {
  return `${hook}(${[site, JSON.stringify(labelOf(loop)), ...rest].join(", ")})`;
}

export function instrumentTestedLoop(context: Context, loop: TestedLoop): Cursored {
  const shape = context.loops.of(loop);
  if (!shape) return { run: "null" };
  if (shape.kind === "index") instrumentIndexLoop(context, loop, shape);
  else instrumentDrain(context, loop, shape);
  return { run: `__iiLoop${context.sites.numberOf(loop)}`, walked: shape.object };
}

/** A field is read in a way that runs no getter. */
function readingOf({ name, references }: Binding): string {
  const use = references[0]!.identifier as AnyNode;
  if (use.type !== "MemberExpression") return name;
  const object = unwrap(use.object);
  return `__iiField(${object.type === "Identifier" ? object.name : "this"}, "${memberName(use)}")`;
}

function instrumentIndexLoop(context: Context, loop: TestedLoop, shape: IndexShape): void {
  const { edits } = context;
  const { object, offset, counter, margin, isUneven } = shape;
  const site = describe(context, loop, object, {
    margin,
    unevenStride: isUneven,
    isBoundByLength: shape.measure?.offset !== undefined,
    cursorName:
      offset === undefined
        ? undefined
        : counter.variable.name + (offset ? ` ${offset < 0 ? "-" : "+"} ${Math.abs(offset)}` : ""),
  });
  const name = `__iiLoop${site}`;
  const { code: collection, declaration, isCurrent } = collectionIn(context, loop, shape, site);
  enclose(
    context,
    loop,
    name,
    creation("__iiIndexLoop", site, loop, shape.walk, shape.stride) + declaration,
  );

  const slot =
    offset === undefined ? "null" : readingOf(counter.variable) + (offset ? ` + ${offset}` : "");
  const fixedRound = isCurrent ? `__iiRound(${name}, ` : `${name}.roundAt(`;
  const round =
    offset === undefined ? `${name}.roundAnywhere()` : `${fixedRound}${collection}, ${slot})`;
  edits.wrap(loop.body, `{ ${round}; `, " }");
  const last = isCurrent ? collection : `${name}.source ?? ${collection}`;
  if (loop.test) edits.wrap(loop.test, "(", `) || ${name}.finish(${last}, ${slot})`);
  if (isCurrent && offset !== undefined) return;
  context.sites.describe(loop, {
    visitsLater: offset === undefined ? "always" : collection === "void 0" ? "at first" : undefined,
  });

  const reach = offset === undefined ? "reachAnywhere" : "reach";
  for (const access of shape.accesses) {
    const recalled = contains(loop.body, access.node) ? recall(context, access.object) : undefined;
    if (recalled) edits.wrapOperand(access.index, `${name}.${reach}(${recalled}, `, ")");
  }
}

/**
 * Code that names the loop's collection at the start of a round, without evaluating any of the
 * user's expressions again. It `isCurrent` if it follows a name that is bound anew.
 */
function collectionIn(context: Context, loop: TestedLoop, shape: IndexShape, site: number) {
  const { source, edits } = context;
  const { object, accesses } = shape;
  const isInTest = loop.test != null && contains(loop.test, object);
  const isNamedInside = accesses.length > 0 || contains(loop, object);
  if (source.isRepeatable(object) && isNamedInside && (shape.measure || isInTest)) {
    return { code: source.nameOf(object), declaration: "", isCurrent: true };
  }
  if (!(shape.measure || isInTest) || !isWrappable(object)) {
    return { code: "void 0", declaration: "", isCurrent: false };
  }
  const code = `__iiWalked${site}`;
  edits.wrapOperand(object, `(${code} = `, ")");
  // A `var` also reaches a length that was read ahead of the loop.
  const declaration = `; ${contains(loop, object) ? "let" : "var"} ${code}`;
  return { code, declaration, isCurrent: isInTest && loop.type !== "DoWhileStatement" };
}

function instrumentDrain(context: Context, loop: TestedLoop, shape: DrainShape): void {
  const { edits } = context;
  const site = describe(context, loop, shape.object);
  const name = `__iiLoop${site}`;
  const outer = [...context.source.ancestorsOf(loop)].find((node) =>
    sharesTake(context, shape, node),
  );
  const outerName = outer ? `__iiLoop${context.sites.numberOf(outer)}` : "null";
  enclose(context, loop, name, creation("__iiDrainLoop", site, loop, shape.walk, outerName));
  const { test } = loop;
  const takesInTest =
    test && loop.type !== "DoWhileStatement" && shape.uses.some(({ node }) => contains(test, node));
  context.sites.describe(loop, { visitsLater: takesInTest ? undefined : "always" });
  if (test) edits.wrap(test, takesInTest ? `(${name}.round(), ` : "(", `) || ${name}.finish()`);
  if (!takesInTest) edits.wrap(loop.body, `{ ${name}.round(); `, " }");
  if (shape.measured && isWrappable(shape.measured)) {
    edits.wrapOperand(shape.measured, `(${name}.watch(`, "))");
  }
  for (const { node, object, isTake, stride } of shape.uses) {
    // An inner drain passes its takes on.
    if (!isWrappable(object) || (isTake && drainOf(context, node)?.node !== loop)) continue;
    edits.wrapOperand(object, isTake ? `(${name}.watch(` : `(${name}.peek(${stride}, `, "))");
  }
}

function sharesTake({ loops }: Context, { uses }: DrainShape, other: AnyNode): boolean {
  const shape = loops.of(other);
  const isOwnTake = (node: AnyNode) => uses.some((use) => use.isTake && use.node === node);
  return shape?.kind === "drain" && shape.uses.some(({ node }) => isOwnTake(node));
}

export function instrumentForOf(context: Context, loop: ForOfStatement): Cursored | undefined {
  // QuickJS cannot compile a `yield` in the head's pattern inside a `try…finally`.
  let yieldsInHead = false;
  walkInline(loop.left, ({ type }) => (yieldsInHead ||= type === "YieldExpression"));
  if (yieldsInHead) return undefined;
  const call = methodCall(loop.right);
  const isView = call?.args.length === 0 && /^(entries|keys|values)$/.test(call.name);
  const element = loop.left.type === "VariableDeclaration" && loop.left.declarations[0]!.id;
  const site = describe(context, loop, isView ? call.receiver : loop.right, {
    ...(element && context.source.interestOf([element])),
  });
  const name = `__iiLoop${site}`;
  const [walked, count] = [`__iiWalked${site}`, `__iiCount${site}`];
  const setUp = `${creation("__iiIterableLoop", site, loop)}; let ${walked}, ${count} = 0`;
  enclose(context, loop, name, setUp, ` ${name}.finish(${count});`);
  context.edits.wrapOperand(
    loop.right,
    `${walked} = ${name}.${loop.await ? "overAwaited" : "over"}(`,
    ")",
  );
  context.edits.wrap(loop.body, `{ __iiRound(${name}, ${walked}, ${count}++); `, " }");
  noteBreaks(context, loop, name);
  showObjectBehind(context, loop.right);
  return { run: `${name}.delegate ?? ${name}`, walked: isView ? call.receiver : loop.right };
}

export function instrumentForIn(context: Context, loop: ForInStatement): Cursored | undefined {
  const key = loop.left.type === "VariableDeclaration" ? loop.left.declarations[0]!.id : loop.left;
  if (key.type !== "Identifier") return undefined;
  const site = describe(context, loop, loop.right);
  const name = `__iiLoop${site}`;
  const setUp = creation("__iiKeyLoop", site, loop);
  enclose(context, loop, name, setUp, ` ${name}.finish();`);
  context.edits.wrapOperand(loop.right, `${name}.over(`, ")");
  context.edits.wrap(loop.body, `{ ${name}.roundOfKey(${key.name}); `, " }");
  noteBreaks(context, loop, name);
  return { run: name, walked: loop.right };
}

/** `Object.keys(table)` is a copy, but the changes to `table` are what the loop is about. */
export function showObjectBehind({ source, edits }: Context, walked: AnyNode): void {
  const call = methodCall(unwrap(walked));
  const [object] = call?.args ?? [];
  const isListing =
    call && /^(keys|values|entries)$/.test(call.name) && source.excerpt(call.receiver) === "Object";
  if (isListing && object && isWrappable(object)) edits.passTo("__iiListed", [], object);
}

/** A loop with no test comes to the code after it both when it is done and on `break`. */
function noteBreaks({ source, edits }: Context, loop: Loop, name: string): void {
  const isTarget = (node: AnyNode): node is AnyNode =>
    isLoop(node) || node.type === "SwitchStatement";
  walkInline(loop.body, (node) => {
    // A labelled break leaves the labels too, and so passes over what follows the loop.
    if (node.type !== "BreakStatement" || node.label || source.closest(node, isTarget) !== loop)
      return;
    edits.wrap(node, `{ ${name}.hasBroken = true; `, " }");
  });
}
