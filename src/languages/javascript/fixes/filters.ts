// The fixes that build a new array from the test of a loop that only sifts.
import type { AnyNode } from "acorn";
import { replace } from "../../../fixes/layout";
import { codeAt, isPath, variableIn } from "../../../fixes/loop/code";
import { isUnshared } from "../../../fixes/loop/origin";
import { isCurrent } from "../../../fixes/loop/removals";
import type { Rewrite } from "../../../fixes/repair";
import type { Loop } from "./head";
import { handOverOf } from "./react";
import { statementsIn } from "./script";
import { type Sieve, sieveOf } from "./sieve";
import { declare, replaceUse } from "./statements";

export function newCollection(loop: Loop): Rewrite[] {
  const { layout } = loop.script;
  const sieve = sieveOf(loop);
  if (!sieve || sieve.onRemove.length > 0 || !canBeAssigned(loop)) return [];
  const text = `${loop.list} = ${filterOf(loop, sieve)}${layout.terminator}`;
  const edits = [layout.rewrite(sieve.statement, text, [sieve.test])];
  return [{ title: "Build a new array with filter", edits }];
}

/** React does not see a change in place, so its state and props are filtered and handed on. */
export function filterState(loop: Loop): Rewrite[] {
  const { script, list } = loop;
  const { layout } = script;
  const sieve = sieveOf(loop);
  if (!sieve || sieve.onRemove.length > 0) return [];
  const { statement, test } = sieve;
  const handOver = handOverOf(loop, statement);
  if (!handOver || !statementsIn(script.parentOf(statement))) return [];
  const kept = layout.freshName("kept");
  const { setter, uses } = handOver;
  const filter = filterOf(loop, sieve);
  const text = setter ? `${setter}(${filter})` : declare(script, "const", `${kept} = ${filter}`);
  return [
    {
      title: `Filter ${list} and hand on the result`,
      edits: [
        layout.rewrite(statement, text + layout.terminator, [test]),
        ...uses.map((use) => replaceUse(script, use, kept)),
      ],
      inPlace: [replace(statement, `${list}.splice(0, ${list}.length, ...${filter});`)],
    },
  ];
}

function filterOf({ script, list }: Loop, { element, index, keeps }: Sieve): string {
  const parameters = index ? `(${element}, ${index})` : `(${element})`;
  return script.isOldStyle
    ? `${list}.filter(function ${parameters} { return ${keeps}; })`
    : `${list}.filter(${parameters} => ${keeps})`;
}

/** For a loop that moves its matches to another array. */
export function partition(loop: Loop): Rewrite[] {
  const { model, script, head, list } = loop;
  const { layout } = script;
  const sieve = sieveOf(loop);
  const taken = sieve?.onRemove.length === 1 ? destinationOf(loop, sieve.onRemove[0]!) : null;
  if (!sieve || !taken || sieve.index || script.isOldStyle) return [];
  const { statement, element, removes, test } = sieve;
  const isPattern = head.element !== null && head.element.type !== "Identifier";
  if (isPattern || model.head.stride < 0 || !statementsIn(script.parentOf(statement))) return [];

  const kept = layout.freshName("kept");
  const name = element.replace(/\s*:.*/s, "");
  const end = layout.terminator;
  const [outer, inner] = [layout.newLine(statement.start), layout.newLine(statement.start, 1)];
  // `typeof` takes a chain of public names, and nothing else.
  const type = script.isTyped ? `: typeof ${list}` : "";
  if (script.isTyped && /[^\p{ID_Continue}$.]/u.test(list)) return [];
  const text = [
    `const ${kept}${type} = []${end}`,
    `${outer}for (const ${name} of ${list}) {`,
    `${inner}if (${removes}) ${taken}.push(${name})${end}`,
    `${inner}else ${kept}.push(${name})${end}`,
    `${outer}}`,
    isUnshared(model) && canBeAssigned(loop)
      ? `${outer}${list} = ${kept}${end}`
      : `${outer}${list}.length = 0${end}${outer}for (const ${name} of ${kept}) ${list}.push(${name})${end}`,
  ].join("");
  return [{ title: "Split into taken and kept", edits: [layout.rewrite(statement, text, [test])] }];
}

function destinationOf({ model, script }: Loop, statement: AnyNode): string | null {
  const call = codeAt(model.head.body, statement);
  if (call?.kind !== "call" || call.name !== "push" || !call.receiver) return null;
  const movesElement = call.args.length === 1 && isCurrent(model, call.args[0]!);
  return movesElement && isPath(call.receiver) ? script.textOf(call.receiver) : null;
}

/** The walked variable is neither a constant nor exported. */
function canBeAssigned({ model, script }: Loop): boolean {
  const declaration = script.statementAt(variableIn(model.collection)!.writes[0]!);
  return declaration.type === "VariableDeclaration" && declaration.kind !== "const";
}
