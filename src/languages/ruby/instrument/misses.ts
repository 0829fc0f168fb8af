import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";
import { nodesIn, words } from "./nodes";
import type { Program } from "./program";
import { innermostLoopOf } from "./rounds";
import { valueOf } from "./steps";

const TESTS = words("== != ! nil? to_i to_f to_s to_a");

/** `a[i] || 0`, `a[i]&.name`, `if a[i]`, `a[i] != last`; or the same of a variable that holds it. */
export function isTestedForNil(program: Program, read: Node): boolean {
  const parent = program.parentOf(read);
  if (!parent) return false;
  if (parent instanceof prism.CallNode)
    return TESTS.has(parent.name) || (parent.isSafeNavigation() && parent.receiver === read);
  if (parent instanceof prism.ArgumentsNode)
    return /^[=!]=$/.test((program.parentOf(parent) as prism.CallNode).name);
  if (parent instanceof prism.AndNode || parent instanceof prism.OrNode)
    return parent.left === read || isTestedForNil(program, parent);
  if ("predicate" in parent) return parent.predicate === read;
  const variable =
    valueOf(parent) === read && !program.variables.readBy(read) && program.variables.of(parent);
  if (!variable) return false;
  const uses = nodesIn(innermostLoopOf(program, read) ?? null).filter(
    (node) => program.variables.readBy(node) === variable,
  );
  return [parent, ...uses].some((use) => isTestedForNil(program, use));
}
