// Where the walked collection comes from, and who else may hold it.
import { SPREAD } from "../../ir/build";
import type { Code } from "../../ir/code";
import { changedObjectOf, encloses, functionOf, loopsAround, numberIn } from "../../ir/tree";
import {
  bare,
  changesOf,
  derivationOf,
  effectOf,
  isAssigned,
  isValueUsed,
  usesOf,
  valueOf,
  variableIn,
} from "./code";
import { headOf } from "./head";
import type { FixLibrary, Site } from "./model";

/** `aligned`: each element of the copy stands in the slot that it has in the original. */
export function copyKindOf(library: FixLibrary, collection: Code): "aligned" | "rearranged" | null {
  const value = valueOf(collection);
  if (value.kind === "fresh") {
    const [first] = value.items;
    return first?.kind === "operation" && first.operator === SPREAD ? "rearranged" : null;
  }
  const source = changedObjectOf(value);
  const effect = effectOf(value);
  if (!source || !(derivationOf(value) || effect === "sort" || effect === "reorder")) return null;
  const name = value.kind === "loop" ? value.label : value.kind === "call" ? value.name : "";
  const takesAll = value.kind !== "call" || value.args.every((each) => numberIn(each) === 0);
  const isWhole = library.wholeCopiers.has(name) && takesAll;
  return isWhole && copyKindOf(library, source) !== "rearranged" ? "aligned" : "rearranged";
}

/** Whether the walked list starts empty and only ever takes the index of one loop that goes up. */
export function indicesAscend({ program, collection }: Site): boolean {
  const start = valueOf(collection);
  const [push, ...others] = changesOf(program.main.root, collection);
  if (start.kind !== "fresh" || start.items.length > 0 || others.length > 0) return false;
  if (push?.kind !== "call" || effectOf(push) !== "append") return false;
  const [loop, ...outer] = loopsAround(push).filter((each) => !encloses(each, start));
  const head = loop && outer.length === 0 ? headOf(program, loop) : null;
  if (!head?.index || head.stride < 0) return false;
  return push.args.every((each) => variableIn(each) === head.index);
}

/**
 * Whether only the walked variable refers to its array: the array is new, and is not passed on
 * before the loop.
 */
export function isUnshared({ program, head: { loop }, collection }: Site): boolean {
  const variable = variableIn(collection);
  const [first] = variable?.writes ?? [];
  if (!variable || !first) return false;
  const isNewList = (value: Code) =>
    value.kind === "fresh" ? value.type === "list" : derivationOf(value) !== undefined;
  if (!variable.writes.every((write) => isNewList(bare(write.value)) && !isValueUsed(write))) {
    return false;
  }
  const home = functionOf(first);
  const runsOnce = functionOf(loop) === home && !loopsAround(loop).some((l) => encloses(home, l));
  const { searches, plainMethods } = program.library;
  return usesOf(variable, home).every((use) => {
    const comesAfter = runsOnce && use.first > loop.last && functionOf(use) === home;
    if (isAssigned(use) || comesAfter || encloses(loop, use)) return true;
    const user = use.parent!;
    if (user.kind === "field" || user.kind === "slot") return true;
    if (user.kind === "operation") return user.operator === SPREAD;
    if (changedObjectOf(user) !== use) return false;
    // Any other method may give the array itself.
    const name = user.kind === "call" ? user.name : "";
    const givesOther = derivationOf(user) || searches.has(name) || plainMethods.has(name);
    return (givesOther && !program.library.identities.has(name)) || !isValueUsed(user);
  });
}
