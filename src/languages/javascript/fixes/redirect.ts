// Makes a loop walk another collection in place of its own: a copy, or a sorted list.
import { replace } from "../../../fixes/layout";
import { findAll, isAssigned, lastNameOf, usesOf, variableIn } from "../../../fixes/loop/code";
import { elementReadsOf, hasFixedBound } from "../../../fixes/loop/plans";
import type { Code } from "../../../ir/code";
import { contains, type TextEdit } from "../../../source/file";
import { followLength } from "./bound";
import type { Loop } from "./head";
import { declare, hostOf, replaceUse, surround } from "./statements";

export function copyNameOf({ model }: Loop): string {
  const name = lastNameOf(model.collection)?.replace(/^[#_]+/, "") ?? "";
  return /^[\p{ID_Start}$][\p{ID_Continue}$]*$/u.test(name) ? `${name}Copy` : "copy";
}

/**
 * The new collection gets a name of its own, because linters take an inline copy for a needless
 * one and remove it. Only a loop that no statement can precede has it inline. Null where the loop
 * cannot be redirected.
 */
export function redirect(
  loop: Loop,
  wantedName: string,
  value: string,
  alsoDeclared: readonly string[] = [],
): TextEdit[] | null {
  const { model, script, head, collection } = loop;
  const host = hostOf(script, head);
  if (!isKnownAhead(loop)) return null;
  if (!host) {
    const canStandInline = alsoDeclared.length === 0 && head.form === "callback";
    return canStandInline ? [replace(collection, value), ...keepAlias(loop)] : null;
  }
  const name = script.layout.freshName(wantedName);
  const declarations = [declare(script, "const", `${name} = ${value}`), ...alsoDeclared];
  if (head.form === "counted" && !head.isLive && !hasFixedBound(model)) return null;
  const isInHead = contains(head.node, collection) && !contains(head.body, collection);
  const reads = model.walked === "keyed" ? [] : elementReadsOf(model);
  return [
    ...surround(script, host, declarations, []),
    ...(isInHead
      ? [replace(collection, name)]
      : (model.head.stride > 0 && followLength(loop, name)) || []),
    ...keepAlias(loop),
    ...reads.map((read) => replace(read, `${name}[${script.textOf(read.index)}]`)),
  ];
}

/** Whether the collection's expression means the same just ahead of the loop. */
function isKnownAhead({ model, head }: Loop): boolean {
  const isSetInLoop = (code: Code) =>
    variableIn(code)?.writes.some((write) => contains(head.node, write));
  return findAll(model.collection, isSetInLoop).length === 0;
}

/** A callback's third parameter would now be the copy. */
export function keepAlias({ model, script, head, list }: Loop): TextEdit[] {
  const uses = usesOf(model.head.alias, model.head.body).filter((use) => !isAssigned(use));
  if (head.form !== "callback" || !head.alias || !head.index || uses.length === 0) return [];
  return [
    replace({ start: head.index.end, end: head.alias.end }, ""),
    ...uses.map((use) => replaceUse(script, use, list)),
  ];
}
