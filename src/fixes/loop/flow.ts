// Where control goes inside one round of a loop.
import type { Code, Jump, Loop } from "../../ir/code";
import { encloses } from "../../ir/tree";
import { ancestorsOf, nodesRunBy } from "./code";
import type { Head } from "./model";

/** A body or a branch as a list, without the empty value that ends a function. */
export function statementsOf(code: Code): Code[] {
  if (code.kind === "sequence") return code.items.flatMap(statementsOf);
  return code.kind === "constant" && code.value === null ? [] : [code];
}

/** The statement, or the arm of a branch, that holds an expression. */
export function statementOf(code: Code): Code {
  const { parent } = code;
  if (!parent || parent.kind === "function" || parent.kind === "attempt") return code;
  if (parent.kind === "branch") return code === parent.test ? statementOf(parent) : code;
  if (parent.kind === "loop" && parent.body === code) return code;
  const isParenthesized = parent.kind === "sequence" && isOperand(parent);
  return parent.kind === "sequence" && !isParenthesized ? code : statementOf(parent);
}

function isOperand({ parent }: Code): boolean {
  if (parent?.kind === "sequence") return parent.items.length === 1 && isOperand(parent);
  return ["call", "operation", "assign", "field", "slot"].includes(parent?.kind ?? "");
}

export function statementsAfter(statement: Code): Code[] {
  const list = statement.parent?.kind === "sequence" ? statement.parent.items : [];
  return list
    .slice(list.indexOf(statement) + 1)
    .filter((each) => each.kind !== "constant" || each.value !== null);
}

export function jumpsIn(code: Code): Jump[] {
  return nodesRunBy(code).filter((each) => each.kind === "jump");
}

/** The loop, sequence or function that a jump leaves or repeats; nothing for a throw. */
function targetOf(jump: Jump): Code | undefined {
  const isTarget = (code: Code) =>
    ("exit" in code && code.exit === jump.to) || (code.kind === "loop" && code.next === jump.to);
  return jump.to ? ancestorsOf(jump).find(isTarget) : undefined;
}

/** Whether a jump starts the next round, leaves the loop, or stays inside the round. */
export function effectOfJump(head: Head, jump: Jump): "next" | "exit" | "inner" {
  const { loop, body, callback } = head;
  if (jump.to === loop.next) return "next";
  const target = targetOf(jump);
  if (target !== body && target !== callback) {
    return target && encloses(body, target) ? "inner" : "exit";
  }
  // A callback returns. Its result may end the walk.
  const stops = loop.drive.by === "elements" && loop.drive.walker.stopsOn !== undefined;
  const isFalse = jump.value.kind === "constant" && jump.value.value === false;
  return stops || (loop.body.kind === "branch" && isFalse) ? "exit" : "next";
}

/** The loops inside a round that repeat a node, innermost first. */
export function innerLoopsAround({ body }: Head, code: Code): Loop[] {
  return ancestorsOf(code, body).filter(
    (each): each is Loop => each.kind === "loop" && encloses(each.body, code),
  );
}

/** Whether a node runs in the round itself, and not in an inner loop, block or function. */
export function isInRound(head: Head, code: Code): boolean {
  const inFunction = ancestorsOf(code, head.body).some(({ kind }) => kind === "function");
  return !inFunction && innerLoopsAround(head, code).length === 0;
}

/** Whether each run of `outer` that gets to its end has run the node. */
export function runsWhenever(outer: Code, code: Code): boolean {
  const path = [code, ...ancestorsOf(code, outer), outer];
  const isChosen = path.some((parent, depth) => {
    const child = path[depth - 1];
    if (!child) return false;
    if (parent.kind === "branch") return child !== parent.test;
    if (parent.kind === "attempt") return parent.rescues.includes(child);
    return parent.kind === "function" || (parent.kind === "loop" && child === parent.body);
  });
  const skipsIt = (jump: Jump) => {
    const target = targetOf(jump);
    return jump.last < code.first && (!target || encloses(target, code));
  };
  return !isChosen && !jumpsIn(outer).some(skipsIt);
}

export interface Rest {
  /** An inner loop that may go round again is listed whole. */
  readonly statements: readonly Code[];
  /** The jump that ends them, if there is one. */
  readonly jump: Jump | null;
}

/** What can still run in this round once a node has. */
export function restOfRound(head: Head, code: Code): Rest {
  const statements: Code[] = [];
  // The inner loop or sequence whose end control is jumping to.
  let leaving: { target: Code | undefined; repeats: boolean } | null = null;
  const take = (next: Code): Jump | null => {
    if (next.kind !== "jump") statements.push(next);
    else if (effectOfJump(head, next) !== "inner") return next;
    else {
      const target = targetOf(next);
      leaving = { target, repeats: target?.kind === "loop" && target.next === next.to };
    }
    return null;
  };
  for (let at = code; at !== head.body && at.parent; at = at.parent) {
    const { parent } = at;
    const following = parent.kind === "jump" ? [parent] : statementsAfter(at);
    for (const next of following) {
      const jump = leaving ? null : take(next);
      if (jump) return { statements, jump };
    }
    const left = leaving as { target: Code | undefined; repeats: boolean } | null;
    const hasArrived = left?.target === parent;
    if (hasArrived) leaving = null;
    if (left && !(hasArrived && left.repeats)) continue;
    if (parent.kind === "loop" && parent.body === at) statements.push(parent);
    if (parent.kind === "function" && parent.isBlock) statements.push(parent);
    if (parent.kind === "branch" && parent.test === at) {
      statements.push(...[parent.ifTrue, parent.ifFalse].filter((arm) => arm !== null));
    }
  }
  return { statements, jump: null };
}

export function restHolds({ statements }: Rest, code: Code): boolean {
  return statements.some((each) => encloses(each, code));
}

/** The tests that decide whether a node runs in a round: around it, and of the jumps ahead of it. */
export function guardsOf({ body, counter }: Head, code: Code): Code[] {
  const skipping = jumpsIn(body).filter(({ last }) => last < code.first);
  return [code, ...skipping]
    .flatMap((each) => [...ancestorsOf(each, body), body])
    .flatMap((each) => (each.kind === "branch" && each.test !== counter?.test ? [each.test] : []));
}
