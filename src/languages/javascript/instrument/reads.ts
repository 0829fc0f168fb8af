import type { AnyNode } from "acorn";
import { contains } from "../../../source/file";
import { type Context, recall } from "./context";
import { cursorDistanceOf, isWalkedBy, originOf, toIndexSource } from "./index-source";
import { type Access, accessOf } from "./loops/accesses";
import { isTestedLoop } from "./loops/shapes";
import { isCalculatedWith, isTestedForNothing } from "./misses";

/** Instruments `a[i]`, `a.at(i)` and `a.item(i)` where the index is a cursor, its neighbour or an element. */
export function instrumentRead(context: Context, node: AnyNode): void {
  const access = accessOf(context.source, node);
  if (access?.kind !== "read") return;
  const cursor = cursorDistanceOf(context, access.index);
  if (cursor && cursor.distance !== 0) {
    const recalled =
      isWalkedBy(context, cursor.loop, access.object) && recall(context, access.object);
    if (!recalled) return;
    const site = context.sites.add(node, {
      label: context.source.excerpt(node),
      index: { from: "neighbour", loop: context.sites.numberOf(cursor.loop) },
      miss: isTestedForNothing(context.source, node)
        ? "tested"
        : isCalculatedWith(context.source, node)
          ? undefined
          : "doubtful",
    });
    context.edits.passTo("__iiGlance", [site, recalled], access.index);
    return;
  }
  const origin = originOf(context, access.index);
  if (origin?.from !== "cursor" && origin?.from !== "element") return;
  const { source, sites } = context;
  if (origin.from === "cursor" && isInInnerTest(context, node, origin.node)) {
    const recalled = recall(context, access.object);
    if (recalled)
      context.edits.passTo("__iiReread", [sites.numberOf(origin.node), recalled], access.index);
    return;
  }
  const site = sites.describe(node, {
    label: source.excerpt(node),
    collection: source.excerpt(access.object),
    index: toIndexSource(context, origin),
    miss: isTestedForNothing(source, node) ? "tested" : undefined,
  });
  reportMisses(context, access, site);
}

function isInInnerTest({ source, loops }: Context, read: AnyNode, outer: AnyNode): boolean {
  const inner = source.closest(read, isTestedLoop);
  if (!inner?.test || inner === outer || !contains(outer, inner)) return false;
  return contains(inner.test, read) && loops.of(inner)?.kind !== "index";
}

function reportMisses(context: Context, { node, object, index }: Access, site: number): void {
  const { source, edits } = context;
  if (isPlainValue(context, node) && source.isRepeatable(object) && source.isRepeatable(index)) {
    const operands = [site, source.nameOf(object), source.nameOf(index)].join(", ");
    edits.wrap(node, "((__iiHeld = ", `) ?? __iiReadNothing(${operands}))`);
    return;
  }
  const recalled = recall(context, object);
  if (recalled) edits.passTo("__iiRead", [site, recalled], index);
}

/** Whether only the value is used: the member is not called, written, or skipped by a `?.`. */
function isPlainValue({ source }: Context, member: AnyNode): boolean {
  if (member.type !== "MemberExpression" || member.optional) return false;
  const node = source.outermost(member);
  const parent = source.parentOf(node)!;
  switch (parent.type) {
    case "CallExpression":
      return parent.callee !== node;
    case "AssignmentExpression":
      return parent.left !== node;
    case "UnaryExpression":
      return parent.operator !== "delete";
    default:
      return parent.type !== "UpdateExpression" && parent.type !== "TaggedTemplateExpression";
  }
}
