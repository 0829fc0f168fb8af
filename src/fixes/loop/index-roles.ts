import type { Call, Code } from "../../ir/code";
import { encloses, functionOf, numberIn } from "../../ir/tree";
import {
  ancestorsOf,
  callsIn,
  effectOf,
  findAll,
  functionsCalledBy,
  isAssigned,
  isComparison,
  isDeclaredIn,
  isPath,
  isSamePath,
  usesOf,
  valueOf,
  variableIn,
} from "./code";
import { headsAround } from "./head";
import type { IndexRole, Removal, Site } from "./model";
import { isIndex } from "./removals";

/**
 * What one use of the index is for, judged by the nearest enclosing code that tells. The reference
 * relies on the same answer, so a re-run cannot catch a wrong one. Any unclear use is therefore
 * `shown`, which makes the fix unsafe.
 */
export function roleOfIndex(site: Site, removals: readonly Removal[], use: Code): IndexRole {
  if (isAssigned(use)) return "moved";
  if (removals.some(({ at, slot }) => at === "cursor" && slot && encloses(slot, use))) {
    return "removal";
  }
  for (const code of ancestorsOf(use, site.head.body)) {
    const role = roleIn(site, code, use);
    if (role) return role;
  }
  return "shown";
}

function roleIn(site: Site, code: Code, use: Code): IndexRole | null {
  if (code.kind === "slot" && encloses(code.index, use)) {
    const isWrite = isAssigned(code);
    if (!shiftsAlong(site, code.object)) return isWrite ? "shown" : "position";
    return site.isTarget(code.object) && isIndex(site, code.index) && !isWrite ? "element" : "slot";
  }
  if (code.kind === "call") return roleInCall(site, code, use);
  if (code.kind === "assign") return isSlot(site, code.target) ? "slot" : "shown";
  if (code.kind !== "operation") return null;
  if (code.operator === "%") return "position";
  if (code.operator.startsWith("to")) return mentionsCollection(site, code) ? "slot" : null;
  if (!isComparison(code)) return null;
  const other = code.operands.find((operand) => !encloses(operand, use))!;
  const guardsNeighbour = numberIn(other) === 0 && readsNeighbour(site);
  return guardsNeighbour || isSlot(site, other) ? "slot" : "position";
}

function roleInCall(site: Site, call: Call, use: Code): IndexRole {
  const { pureTests, keyTests } = site.program.library;
  const { receiver, name } = call;
  if (receiver && encloses(receiver, use)) {
    // If the body reads `a[i - 1]`, a test on `i` may be a bounds check (`i.positive?`) or about
    // the original position (`i.even?`), so it is left open.
    return pureTests.has(name) && !readsNeighbour(site) ? "position" : "shown";
  }
  if ((receiver && shiftsAlong(site, receiver)) || reachesCollection(site, call)) return "slot";
  return pureTests.has(name) || keyTests.has(name) ? "position" : "shown";
}

function mentionsCollection(site: Site, code: Code): boolean {
  return findAll(code, (each) => isPath(each) && site.isTarget(each)).length > 0;
}

/** The called function is handed the collection too, or looks into it by one of its parameters. */
function reachesCollection(site: Site, call: Call): boolean {
  const looksIn = (code: Code) =>
    code.kind === "slot" &&
    site.isTarget(code.object) &&
    variableIn(code.index)?.writes[0]?.value.kind === "argument";
  return (
    call.args.some((each) => isPath(each) && site.isTarget(each)) ||
    functionsCalledBy(site.program.main.root, call).some(
      (each) => findAll(each, looksIn).length > 0,
    )
  );
}

/**
 * Whether the value is a current index of the collection: found in it, as by `a.indexOf(x)`, or
 * used to index it.
 */
function isSlot(site: Site, value: Code): boolean {
  const variable = variableIn(value);
  const isFresh = !variable || isDeclaredIn(variable, site.head.body);
  if (isFresh && mentionsCollection(site, valueOf(value))) return true;
  if (!variable) return false;
  const looksIn = ({ parent }: Code) =>
    parent?.kind === "slot" &&
    variableIn(parent.index) === variable &&
    site.isTarget(parent.object);
  const isOtherCursor = headsAround(site.program, value).some(
    ({ index, collection }) => index === variable && site.isTarget(collection),
  );
  return isOtherCursor || usesOf(variable, functionOf(value)).some(looksIn);
}

/** The collection itself, or a parallel one that loses elements beside it. */
function shiftsAlong({ head, change, isTarget }: Site, collection: Code): boolean {
  const shortensIt = (call: Call) =>
    (effectOf(call) === "splice" || effectOf(call) === "remove-at") &&
    isSamePath(call.receiver, collection);
  const helper = change && !encloses(head.body, change) ? [functionOf(change)] : [];
  return isTarget(collection) || [head.body, ...helper].flatMap(callsIn).some(shortensIt);
}

function readsNeighbour(site: Site): boolean {
  const isNeighbour = (code: Code) =>
    code.kind === "slot" && code.index.kind === "operation" && site.isTarget(code.object);
  return findAll(site.head.body, isNeighbour).length > 0;
}
