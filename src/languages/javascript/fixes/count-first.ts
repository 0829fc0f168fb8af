import { replace } from "../../../fixes/layout";
import type { Rewrite } from "../../../fixes/repair";
import type { Loop } from "./head";
import { declare, hostOf, surround } from "./statements";

/** For a loop that only counts its rounds, against a length that each round changes. */
export function countFirst({ script, head, list }: Loop): Rewrite[] {
  const host = hostOf(script, head);
  if (head.form !== "counted" || !head.isLive || !head.bound || !host) return [];
  const count = script.layout.freshName("count");
  const declaration = declare(script, "const", `${count} = ${script.textOf(head.bound)}`);
  const rewrites: Rewrite[] = [
    {
      title: "Count the rounds before the loop",
      edits: [...surround(script, host, [declaration], []), replace(head.bound, count)],
    },
  ];
  if (head.node.type === "ForStatement" && head.node.init?.type === "VariableDeclaration") {
    const clauses = { start: head.node.start, end: script.layout.endOfCodeBefore(head.body.start) };
    rewrites.push({
      title: `Loop until ${list} is empty`,
      edits: [script.layout.rewrite(clauses, `while (${list}.length > 0)`, [])],
      reading: "live",
    });
  }
  return rewrites;
}
