import type { AnyNode, AssignmentExpression } from "acorn";
import { isFunction, methodCall, unwrap, walk } from "../syntax/tree";
import type { Context } from "./context";

/**
 * `a = a.filter(…)` and `s = s.slice(0, i) + s.slice(i + 1)` change, by other means, the collection
 * that an index loop knows by that name.
 */
export function instrumentRebinding(context: Context, assignment: AssignmentExpression): void {
  const { source, sites, edits, loops } = context;
  const { left, right, operator } = assignment;
  const path = source.pathOf(left);
  if (path === undefined || isFunction(unwrap(right)) || unwrap(right).type === "ClassExpression")
    return;
  const isSame = (node: AnyNode | undefined) => node !== undefined && source.pathOf(node) === path;
  const walker = [...source.ancestorsOf(assignment)].find((loop) => {
    const shape = loops.of(loop);
    return shape?.kind === "index" && isSame(shape.object);
  });
  let isEdit = walker !== undefined;
  walk(right, (node) => {
    isEdit ||= isSame(node.type === "SpreadElement" ? node.argument : methodCall(node)?.receiver);
    return !isFunction(node);
  });
  if (!isEdit) return;
  const collection = source.excerpt(left);
  const site = sites.add(assignment, { label: `${collection} ${operator} …`, collection });
  if (walker) edits.wrap(assignment, `__iiLoop${sites.numberOf(walker)}.rebound(`, ")");
  edits.passTo("__iiRebinding", [site], assignment);
}
