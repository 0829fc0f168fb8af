import type { Code, Loop, Func } from "./code";

/** Visits a node's parts in the order in which they run. */
export function forEachPart(code: Code, visit: (part: Code, parent: Code) => void): void {
  switch (code.kind) {
    case "field":
      return visit(code.object, code);
    case "slot":
      visit(code.object, code);
      return visit(code.index, code);
    case "call":
      if (code.traits.callee) visit(code.traits.callee, code);
      if (code.receiver) visit(code.receiver, code);
      for (const arg of code.args) visit(arg, code);
      if (code.traits.block) visit(code.traits.block, code);
      return;
    case "fresh":
    case "sequence":
      for (const item of code.items) visit(item, code);
      return;
    case "operation":
      for (const operand of code.operands) visit(operand, code);
      return;
    case "repeat":
      visit(code.collection, code);
      return visit(code.value, code);
    case "assign":
      visit(code.target, code);
      return visit(code.value, code);
    case "branch":
      visit(code.test, code);
      if (code.ifTrue) visit(code.ifTrue, code);
      if (code.ifFalse) visit(code.ifFalse, code);
      return;
    case "attempt":
      visit(code.body, code);
      for (const rescue of code.rescues) visit(rescue, code);
      if (code.cleanup) visit(code.cleanup, code);
      return;
    case "jump":
    case "pause":
      return visit(code.value, code);
    case "function":
      return visit(code.body, code);
    case "loop": {
      const { drive } = code;
      if (drive.by === "test") visit(drive.test, code);
      else visit(drive.by === "count" ? drive.limit : drive.collection, code);
      visit(code.body, code);
      if (drive.by === "test" && drive.update) visit(drive.update, code);
    }
  }
}

/** Visits a node and all inside it, parents first. */
export function visitAll(root: Code, visit: (code: Code) => void): void {
  const descend = (code: Code): void => {
    visit(code);
    forEachPart(code, descend);
  };
  descend(root);
}

export function partsWhere<T extends Code>(root: Code, passes: (code: Code) => code is T): T[] {
  const found: T[] = [];
  visitAll(root, (code) => passes(code) && found.push(code));
  return found;
}

export function somePart(root: Code, passes: (code: Code) => boolean): boolean {
  let isFound = false;
  const visit = (code: Code): void => {
    isFound ||= passes(code);
    if (!isFound) forEachPart(code, visit);
  };
  visit(root);
  return isFound;
}

export function encloses(outer: Code, inner: Code): boolean {
  return outer.first <= inner.first && inner.last <= outer.last;
}

export function precedes(earlier: Code, later: Code): boolean {
  return earlier.last < later.first;
}

/** Whether two nodes stand in opposite arms of one test, so that no run of it meets both. */
export function areAlternatives(one: Code, other: Code): boolean {
  let around = one;
  while (around.parent && !encloses(around, other)) around = around.parent;
  if (around.kind !== "branch" || around === one || around === other) return false;
  return !encloses(around.test, one) && !encloses(around.test, other);
}

/** The function that a node is written in; the file's own function gives itself. */
export function functionOf(code: Code): Func {
  let around = code.parent ?? code;
  while (around.kind !== "function") around = around.parent!;
  return around;
}

/** Whether the node runs in each round, and not once before the first. */
export function repeatsIn(loop: Loop, code: Code): boolean {
  return loop.drive.by === "test"
    ? code !== loop && encloses(loop, code)
    : encloses(loop.body, code);
}

/** The loops that repeat a node, innermost first, also across functions. */
export function loopsAround(code: Code): Loop[] {
  const loops: Loop[] = [];
  for (let around = code.parent; around; around = around.parent) {
    if (around.kind === "loop" && repeatsIn(around, code)) loops.push(around);
  }
  return loops;
}

/** The largest piece of code that cannot run to its end without running this node. */
export function regionOf(code: Code): Code {
  let region = code;
  for (let around = code.parent; around; around = around.parent) {
    const isChosen = around.kind === "branch" && around.test !== region;
    const isRescue = around.kind === "attempt" && around.rescues.includes(region);
    const isRepeated = around.kind === "loop" && repeatsIn(around, region);
    if (isChosen || isRescue || isRepeated || around.kind === "function") break;
    region = around;
  }
  return region;
}

export function numberIn(code: Code | undefined): number | undefined {
  return code?.kind === "constant" && typeof code.value === "number" ? code.value : undefined;
}

/** The variable in a callback such as `() => row`, which gives the same object on every call. */
export function outerNameGivenBy(callback: Code | undefined): Code | undefined {
  if (callback?.kind !== "function" || callback.body.kind !== "sequence") return undefined;
  const { items } = callback.body;
  const [body, other] = items.filter(({ kind }) => kind !== "assign");
  const result = body?.kind === "sequence" && body.items.length === 1 ? body.items[0] : body;
  if (other || result?.kind !== "name") return undefined;
  const isAssigned = (item: Code) =>
    item.kind === "assign" && item.target.kind === "name" && item.target.name === result.name;
  return items.some(isAssigned) ? undefined : result;
}

/** The expression that gives a body its value. */
export function resultOf(body: Code): Code {
  if (body.kind === "jump") return resultOf(body.value);
  const last =
    body.kind === "sequence" ? body.items.findLast(({ kind }) => kind !== "constant") : undefined;
  return last ? resultOf(last) : body;
}

/** The expression for the object that a call, an assignment or a method such as `reject!` changes. */
export function changedObjectOf(code: Code): Code | null {
  if (code.kind === "call") return code.receiver;
  if (code.kind === "assign") return code.target.kind === "name" ? null : code.target.object;
  return code.kind === "loop" && code.drive.by === "elements" ? code.drive.collection : null;
}
