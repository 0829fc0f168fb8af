// The edits that watch a loop and turn it into its reference. They call into ./guest.
import { insert, replace } from "../../../fixes/layout";
import { findAll, isPath, isValueUsed } from "../../../fixes/loop/code";
import { isInRound } from "../../../fixes/loop/flow";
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
import type { Harness, Reading, Variation } from "../../../fixes/repair";
import type { Code } from "../../../ir/code";
import { encloses, functionOf } from "../../../ir/tree";
import { contains, type Span, type TextEdit } from "../../../source/file";
import * as prism from "../syntax/tree";
import { type Loop, type WhileHead, withoutBlock } from "./head";
import { referenceForSlip } from "./slips";

export const HARNESS_ASSET = "fix-harness.rb";

export function loopHarness(loop: Loop): Harness {
  return {
    asset: HARNESS_ASSET,
    watch: (variation) => watch(loop, variation),
    reference: (reading, visitsAdded) => reference(loop, reading, visitsAdded),
  };
}

export function wrap(span: Span, call: string): { before: TextEdit[]; after: TextEdit[] } {
  return { before: [insert(span.start, `${call}((`)], after: [insert(span.end, "))")] };
}

function wrapAll(spans: readonly Span[], method: string): TextEdit[] {
  const wraps = spans.map((span) => wrap(span, `FixHarness.${method}`));
  return wraps.flatMap(({ before, after }) => [...before, ...after]);
}

function watch({ model, script, head, list }: Loop, variation: Variation | null) {
  const { layout } = script;
  const textOf = (code: Code) => (code === model.collection ? list : script.textOf(code));
  const lists = variation ? listsToVary(model, variation).map(textOf) : [];
  const changes = lists.map(
    (each) =>
      `${each}.replace(FixHarness.varied(${each}, "${variation?.arrangement}", ${variation?.from ?? "nil"}))`,
  );
  const vary = lists[0] ? `(${changes.join("; ")}) if FixHarness.due?(-> { ${lists[0]} })` : "";
  const left = isPath(model.target) ? textOf(model.target) : "nil";
  const names = watchedVariablesOf(model).join(" ");
  const start = `FixHarness.watch(binding, -> { ${left} }, ${!isHeldLocally(model)}, %i[${names}])`;

  const host = script.statementOf(head.node);
  const span = script.spanOf(host);
  const { loop, body } = model.head;
  // What `times` and its kin give is no result that a caller could want.
  const givesValue = host !== head.node || (head.form === "walk" && isValueUsed(loop));
  const result = givesValue ? "FixHarness.value(__fix_value)" : "__fix_value";
  const returns = findAll(body, () => true)
    .flatMap((code) => (code.kind === "jump" && code.to === functionOf(loop).exit ? [code] : []))
    .filter((jump) => !contains(jump.value, jump))
    .map(({ value }) => wrap(value, "FixHarness.value"));
  const opening = `begin; ${vary}; __fix_done = ${start}; __fix_value = begin\n`;
  const rescue = 'rescue Exception; FixHarness.note(:raised, ""); raise';
  const closing = `\nend; ${result}; ${rescue}; ensure __fix_done&.call; end`;
  return {
    before: [
      insert(layout.insertBefore(span, []).start, opening),
      ...returns.flatMap((r) => r.before),
    ],
    after: [
      ...returns.flatMap((each) => each.after),
      insert(layout.endOfLineAfter(span.end) ?? span.end, closing),
    ],
  };
}

function reference(loop: Loop, reading: Reading, visitsAdded: boolean): TextEdit[] {
  const { model, script, head, list } = loop;
  const { walked, change, indexUses } = model;
  if (reading === "in-range" || reading === "advancing") return referenceForSlip(loop, reading);
  if (walked === "copy" || walked === "indices") {
    const { removing, reading: reads } = staleIndicesOf(model);
    return [...wrapAll(removing, "take"), ...wrapAll(reads, "slot_of")];
  }
  const holdsValues = head.form === "walk" && slotUsesOf(model).length === 0;
  // Ruby refuses new keys, so only a search through an inner loop can have wanted to visit them.
  const isInInnerLoop =
    change && encloses(model.head.body, change) && !isInRound(model.head, change);
  const mayWantAdded = walked !== "keyed" || !!isInInnerLoop;
  const settings = `:${reading}, ${visitsAdded && mayWantAdded}, ${holdsValues}`;
  const positions = positionUsesOf(model, reading);
  const inBody = [
    ...indexUses
      .filter(({ role }) => role !== "moved")
      .map(({ code }) => {
        const number = `FixHarness.${positions.includes(code) ? "position" : "slot"}()`;
        return replace(code, `${number}.+(${model.head.firstIndex})`);
      }),
    ...wrapAll(onceOnlySlotsOf(model), "once"),
  ];
  const cursor = `FixHarness::${onlyCounts(model) ? `Tally.new(${visitsAdded})` : `Cursor.new(${settings})`}`;
  if (head.form === "while") return [...steered(loop, head, cursor), ...inBody];
  const view = `FixHarness.over((${list}), -> { ${cursor} })`;
  if (head.form === "walk") {
    const { receiver, node } = head;
    const start = script.spanOf(node).start;
    return [
      receiver ? replace(script.spanOf(receiver), view) : insert(start, `${view}.`),
      ...inBody,
    ];
  }
  const numbers = withoutBlock(script, head.numbers);
  const each = head.node instanceof prism.CallNode && head.numbers === head.node ? ".each" : "";
  return [replace(numbers, `${view}.positions((${script.textOf(numbers)}))${each}`), ...inBody];
}

/** The loop's test sets the index for each round, whatever the body made of it. */
function steered({ model, script, list }: Loop, head: WhileHead, cursor: string): TextEdit[] {
  const index = model.head.index!.name;
  const negation = head.leavesIfTrue || head.node instanceof prism.UntilNode ? "!" : "";
  const advance = `__fix_cursor.advance(${list}, ${index})`;
  const steps = [
    `__fix_more = ${advance}`,
    `${index} = __fix_cursor.${hasFixedBound(model) ? "position" : "slot"}`,
    `__fix_more &&= ${negation}(${script.textOf(head.test)})`,
    `${negation}__fix_more`,
  ];
  const { start } = script.spanOf(script.statementOf(head.node));
  const firstRound = head.testsFirst ? "" : `${advance}; `;
  return [
    insert(start, `__fix_cursor = ${cursor}; ${firstRound}`),
    replace(head.test, `(${steps.join("; ")})`),
  ];
}
