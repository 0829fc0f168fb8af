// In which order a list of indices stands. Removing at each is right only from the top down.
import { numberOf, partsOf } from "../flow/arithmetic";
import { plainValueOf } from "../flow/origins";
import { originsOf } from "../flow/sources";
import { isSame, type Term } from "../../ir/term";
import type { Call, Code, Loop } from "../../ir/code";
import type { AnalyzedProgram } from "../program";
import { loopsAround, precedes } from "../../ir/tree";
import { counterOf } from "./counter";

/**
 * `mixed`: in no particular order. `adjusted`: computed, perhaps already allowing for the shifts.
 */
export type Order = "up" | "down" | "mixed" | "adjusted" | "unknown";

export function flipped(order: Order, isFlipped = true): Order {
  if (!isFlipped) return order;
  return order === "up" ? "down" : order === "down" ? "up" : order;
}

/** The order of the list when `point` is reached. */
export function orderOf(list: Term, point: Code, program: AnalyzedProgram): Order {
  let order = orderAtBirth(list, point, program);
  for (const code of program.mutations) {
    if (
      code.kind !== "call" ||
      !code.receiver ||
      !isSame(plainValueOf(code.receiver, program), list)
    )
      continue;
    const { effect } = code.traits.mutator!;
    if (effect === "append" || effect === "prepend" || effect === "add-member") {
      order = flipped(
        orderOfIndex(code.args[0] && plainValueOf(code.args[0], program), code, program),
        effect === "prepend",
      );
    } else if (!precedes(code, point)) continue;
    else if (effect === "sort") order = sortedOrder(code, program);
    else if (effect === "reorder")
      order = code.name.startsWith("reverse") ? flipped(order) : "mixed";
  }
  return order;
}

function orderAtBirth(list: Term, point: Code, program: AnalyzedProgram): Order {
  if (list.kind === "made") return orderOfNumbers(list.items.map(numberOf));
  if (list.kind !== "copy") {
    const passed = list.kind === "argument" ? originsOf(list, program).slice(1) : [];
    const known = passed.filter(({ kind }) => kind === "made" || kind === "copy");
    const orders = known.map((origin) => orderOf(origin, endOf(program), program));
    return orders.find((order) => order === "up" || order === "mixed") ?? orders[0] ?? "unknown";
  }
  const { code, how, of, element } = list;
  if (how === "indices") return "up";
  if (how === "sorted") return code.kind === "call" ? sortedOrder(code, program) : "unknown";
  if (how === "mapped")
    return code.kind === "loop" ? orderOfIndex(element, code.body, program) : "unknown";
  if (
    code.kind === "loop" &&
    code.drive.by === "elements" &&
    code.drive.walker.roles[0] === "index"
  ) {
    return flipped("up", code.drive.walker.direction < 0);
  }
  return how === "other" ? "adjusted" : flipped(orderOf(of, point, program), how === "reversed");
}

/** A point that all the file's code precedes. */
function endOf({ main: { root } }: AnalyzedProgram): Code {
  return { ...root, first: root.last + 1 };
}

function orderOfNumbers(numbers: readonly (number | null)[]): Order {
  if (numbers.length === 0 || numbers.includes(null)) return "unknown";
  const steps = numbers.slice(1).map((number, at) => number! - numbers[at]!);
  if (steps.length === 0 || steps.includes(0)) return "adjusted";
  return steps.every((step) => step < 0)
    ? "down"
    : steps.every((step) => step > 0)
      ? "up"
      : "mixed";
}

/** The order in which the code at `site` meets the values of an index. */
function orderOfIndex(index: Term | undefined, site: Code, program: AnalyzedProgram): Order {
  if (index?.kind === "search") return "mixed";
  const counts = (loop: Loop) => {
    const place = counterOf(program, loop)?.place;
    if (index?.kind === "cursor") return index.loop === loop;
    return (
      index?.kind === "unknown" && place?.kind === "name" && index.variable?.name === place.name
    );
  };
  const loop = loopsAround(site).find(counts);
  return loop ? flipped("up", directionOf(loop, program) < 0) : "adjusted";
}

function directionOf(loop: Loop, program: AnalyzedProgram): number {
  const { drive } = loop;
  if (drive.by === "test") return counterOf(program, loop)!.direction;
  return drive.by === "count" ? drive.stride : drive.walker.direction;
}

/** Reads `(a, b) => b - a`; any other comparison is taken to be right. */
function sortedOrder({ args: [comparer], traits }: Call, program: AnalyzedProgram): Order {
  if (!comparer) return traits.block ? "adjusted" : "up";
  if (comparer.kind !== "function" || comparer.body.kind !== "sequence") return "adjusted";
  const result = comparer.body.items.find(({ kind }) => kind === "jump" || kind === "operation");
  const difference =
    result && plainValueOf(result.kind === "jump" ? result.value : result, program);
  const first =
    difference &&
    partsOf(difference).find(([term]) => term.kind === "argument" && term.position === 0);
  return first ? flipped("up", first[1] < 0) : "adjusted";
}
