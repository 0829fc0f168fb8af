// Going down, a removal only moves elements that have had their turn.
import { insert, replace } from "../../../fixes/layout";
import type { Rewrite } from "../../../fixes/repair";
import * as prism from "../syntax/tree";
import { type Loop, withoutBlock } from "./head";
import { chain, keepValue } from "./statements";

export function walkBackwards(loop: Loop): Rewrite[] {
  const { script, head } = loop;
  const { node } = head;
  const value = keepValue(loop);
  if (head.form === "while" || !(node instanceof prism.CallNode) || !value) return [];
  if (head.form === "walk" && !/^each[._](with_)?index$/.test(head.methods)) return [];
  if (node.arguments_ && !node.closingLoc) return [];
  const turn =
    node.name === "each"
      ? replace(script.spanOf(node.messageLoc!), "reverse_each")
      : insert(withoutBlock(script, node).end, ".reverse_each");
  return [{ title: "Loop backwards", edits: [turn, ...value] }];
}

/** For a loop over a list of the slots to remove. */
export function topDown(loop: Loop): Rewrite[] {
  const { script, head } = loop;
  const value = keepValue(loop);
  if (head.form !== "walk" || !value || head.methods.includes("index")) return [];
  const { node, methods } = head;
  const walk = node instanceof prism.CallNode && /^(reverse_)?each$/.test(methods) ? node : null;
  return ["sort", "uniq.sort"].map((sort) => ({
    title: "Remove from the highest index down",
    edits: [
      ...chain(loop, head, walk ? sort : `${sort}.reverse`),
      ...(walk ? [replace(script.spanOf(walk.messageLoc!), "reverse_each")] : []),
      ...value,
    ],
  }));
}
