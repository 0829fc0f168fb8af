// The edits that watch a loop and turn it into its reference. They call into ./guest.
import type { AnyNode } from "acorn";
import { insert, replace } from "../../../fixes/layout";
import { findAll, isPath } from "../../../fixes/loop/code";
import { hasFixedBound, slotUsesOf } from "../../../fixes/loop/plans";
import {
  isHeldLocally,
  listsToVary,
  onceOnlySlotsOf,
  onlyCounts,
  positionUsesOf,
  staleIndicesOf,
  watchedVariablesOf,
} from "../../../fixes/loop/reference";
import { removesLater } from "../../../fixes/loop/removals";
import type { Harness, Reading, Variation } from "../../../fixes/repair";
import type { Span, TextEdit } from "../../../source/file";
import type { CallbackHead, CountedHead, Loop } from "./head";
import { ownNodesOf } from "./script";
import { hostOf, replaceUse, statementIs } from "./statements";
import { referenceForSlip } from "./slips";

export const HARNESS_ASSET = "fix-harness.js";
const MAX_WATCHED = 40;

export function loopHarness(loop: Loop): Harness {
  return {
    asset: HARNESS_ASSET,
    watch: (variation) => watch(loop, variation),
    reference: (reading, visitsAdded) => reference(loop, reading, visitsAdded),
  };
}

export function wrap(span: Span, call: string): { before: TextEdit[]; after: TextEdit[] } {
  return { before: [insert(span.start, ` ${call}(`)], after: [insert(span.end, ")")] };
}

function wrapAll(spans: readonly Span[], call: string): TextEdit[] {
  return spans
    .map((span) => wrap(span, call))
    .flatMap(({ before, after }) => [...before, ...after]);
}

function watch(loop: Loop, variation: Variation | null) {
  const { model, script, head, list } = loop;
  const { layout } = script;
  const held = isPath(model.collection) && !isHeldLocally(model) ? list : "null";
  const changed = isPath(model.target) ? script.textOf(model.target) : "null";
  const reads = [changed, ...watched(loop)].map((each) => `() => ${each}`);
  const start = `__fix.watch(() => ${held}, [${reads.join(", ")}])`;
  const vary = variation ? varying(loop, variation) : "0";

  const host = hostOf(script, head);
  if (!host) return wrap(head.node, `(${vary}, ${start})`);
  const values = resultsOf(loop, host).map((node) => wrap(node, "__fix.value"));
  // A declaration has to stay in its scope. Anything else may leave by `return` or `throw`.
  const declares = /Declaration$/.test(host.type);
  const prelude = `void (${vary}); var __fixDone = ${start};`;
  const opening = declares ? `\n;${prelude} ` : `\n{ ${prelude} try { `;
  const done = `__fixDone(); ${removesLater(model) ? "setTimeout(__fixDone, 60_000);" : ""}`;
  const rescue = "catch (__fixError) { throw __fix.raised(__fixError); }";
  const closing = declares ? `\n;${done}` : `\n} ${rescue} finally { ${done} } }`;
  // From the code before to the end of the line: all the room in which a fix may add statements.
  return {
    before: [
      insert(layout.endOfCodeBefore(host.start), opening),
      ...values.flatMap((v) => v.before),
    ],
    after: [
      ...values.flatMap((value) => value.after),
      insert(layout.endOfLineAfter(host.end) ?? host.end, closing),
    ],
  };
}

/** In the program's own text, so that the trace sees the change. */
function varying({ model, script }: Loop, variation: Variation): string {
  const lists = listsToVary(model, variation).map((code) => script.textOf(code));
  const changes = lists.map(
    (list) =>
      `${list}.splice(0, ${list}.length, ...__fix.varied(${list}, ${JSON.stringify(variation)}))`,
  );
  return lists.length > 0 ? `__fix.isDue(() => ${lists[0]}) && (${changes.join(", ")})` : "0";
}

/** What the loop hands on: its own value, or what it returns from its function. */
function resultsOf({ script, head }: Loop, host: AnyNode): AnyNode[] {
  if (head.form === "callback") {
    return statementIs(script, head) || head.node.start === host.start ? [] : [head.node];
  }
  return ownNodesOf(head.body).flatMap((node) =>
    node.type === "ReturnStatement" && node.argument ? [node.argument] : [],
  );
}

/** A private field does not show among the contents of `this`. */
function watched({ model }: Loop): string[] {
  const privates = findAll(model.head.loop, () => true).flatMap((code) =>
    code.kind === "field" && code.name.startsWith("#") ? [`this.${code.name}`] : [],
  );
  const variables = watchedVariablesOf(model).filter((name) => name !== "arguments");
  return [...new Set([...privates, ...variables.toReversed()])].slice(0, MAX_WATCHED);
}

function reference(loop: Loop, reading: Reading, visitsAdded: boolean): TextEdit[] {
  const { model, script, head, collection, list } = loop;
  if (reading === "in-range" || reading === "advancing") return referenceForSlip(loop, reading);
  if (model.walked === "copy" || model.walked === "indices") {
    const { removing, reading: reads } = staleIndicesOf(model);
    return [...wrapAll(removing, "__fix.take"), ...wrapAll(reads, "__fix.slotOf")];
  }
  const holdsValues = head.form !== "counted" && slotUsesOf(model).length === 0;
  const cursor = onlyCounts(model)
    ? `__fix.tally(${visitsAdded})`
    : `__fix.cursor("${reading}", ${visitsAdded}, ${holdsValues})`;
  const position = head.form === "counted" ? "__fixCursor.position" : "__fix.position()";
  const inBody = [
    ...positionUsesOf(model, reading).map((use) => replaceUse(script, use, position)),
    ...wrapAll(onceOnlySlotsOf(model), "__fix.once"),
  ];
  if (head.form === "counted") return [...steered(loop, head, cursor), ...inBody];
  const view = `__fix.over(${cursor}, ${list})`;
  if (head.form === "callback" && !head.isMethod) return [asMethod(loop, head, view), ...inBody];
  if (head.form !== "for-in") return [replace(collection, view), ...inBody];
  const source = { start: head.node.left.end, end: collection.end };
  return [replace(source, ` of ${view}.names()`), ...inBody];
}

/** Makes `_.each(items, …)` or `[].map.call(items, …)` a call of the view's own method. */
function asMethod({ model }: Loop, { node, argument }: CallbackHead, view: string): TextEdit {
  const { label, drive } = model.head.loop;
  const givesIndexFirst = drive.by === "elements" && drive.walker.roles[0] === "index";
  const method = !label.includes(".") ? label : givesIndexFirst ? "eachByIndex" : "each";
  return replace({ start: node.start, end: argument.start }, `${view}.${method}(`);
}

/** The loop's test sets the index for each round, whatever the body and the update made of it. */
function steered({ model, script, list }: Loop, head: CountedHead, cursor: string): TextEdit[] {
  const { stride } = model.head;
  const index = model.head.index!.name;
  const countsRounds = hasFixedBound(model) && stride > 0;
  const advance = (start: string) => `__fixCursor.advance(${list}, ${start}, ${stride})`;
  const step = Number(head.stepsIn === "test");
  const test = script.expressionAt(head.test);
  const negation = head.leavesIfTrue ? "!" : "";
  const steps = [
    `__fixMore = ${advance(`${index} + ${step}`)}`,
    `${index} = __fixCursor.${countsRounds ? "position" : "slot"} - ${step}`,
    `__fixMore &&= ${negation}(${script.textOf(test)})`,
    `${index} = __fixCursor.slot`,
    `${negation}__fixMore`,
  ];
  const firstRound = head.testsFirst ? "" : `${advance(index)}; `;
  return [
    insert(hostOf(script, head)!.start, `var __fixMore, __fixCursor = ${cursor}; ${firstRound}`),
    replace(test, `(${steps.join(", ")})`),
  ];
}
