import { contains, type Span } from "../../source/file";
import type { LoopVariable, RoundFacts } from "../../trace/site";
import type { LoopText, Named } from "./actions";

const MOST_VARIABLES = 8;
const MOST_INDEXED = 3;

export interface Recording {
  /** In the order of `facts.variables` and `facts.indexed`. */
  readonly variables: readonly Named[];
  readonly indexed: readonly Named[];
  readonly facts: RoundFacts;
}

type Cursors = Map<Named, NonNullable<LoopVariable["cursor"]>>;

/** Chooses the variables to record: those that the rounds are given, index by, write or change. */
export function chooseVariables<Node>(text: LoopText<Node>): Recording {
  const { actions, head, parameters, walked } = text;
  const writes = actions.filter((action) => action.kind === "write");
  const isSteady = (named: Named) =>
    named.scope === "outer" && !writes.some(({ of }) => of === named);
  const indexings = actions.flatMap((action) =>
    action.kind === "index" && isSteady(action.of) && action.by ? action : [],
  );
  const indexed = [...new Set(indexings.map(({ of }) => of))].slice(0, MOST_INDEXED);
  const cursors = cursorsOf(text, indexed);
  const readIn = (parts: readonly Span[]) =>
    actions.flatMap((action) =>
      "of" in action && action.of && parts.some((part) => contains(part, action)) ? action.of : [],
    );
  const inHead = new Set(readIn(head));
  const isInHead = (named: Named) => inHead.has(named);
  // In `[a, b] = [b, a % b]` under a test of `b`, the two belong together.
  const feeding = new Set(readIn(writes.filter(({ of }) => isInHead(of))));
  /** The write that gives it a fresh value, where that comes before any read. */
  const openingWrite = (named: Named) => {
    const first = actions.find((action) => "of" in action && action.of === named);
    return first?.kind === "write" && !first.updates && first.follows !== named ? first : undefined;
  };
  const changed = actions.flatMap((action) =>
    action.kind === "change" && action.of?.scope === "outer" && action.of !== walked
      ? action.of
      : [],
  );
  const written = writes.map(({ of }) => of);
  const isTouched = (named: Named) =>
    actions.some(
      (action) => (action.kind === "write" || action.kind === "change") && action.of === named,
    );
  const candidates = new Set([
    ...parameters,
    ...written.filter(isInHead),
    ...cursors.keys(),
    ...written,
    ...changed.filter((named) => !cursorsOn(cursors, indexed.indexOf(named), parameters)),
  ]);
  const variables = [...candidates]
    .filter(
      (named) =>
        named.scope !== "inner" && !(openingWrite(named)?.isInInnerLoop && cursors.has(named)),
    )
    .slice(0, MOST_VARIABLES);
  // Where the body itself moves the loop on, and there are no cells, a step is one moment: the test.
  const showsStart =
    indexed.length === 0 &&
    !walked &&
    writes.some((write) => isInHead(write.of) && !head.some((part) => contains(part, write)));
  const described = variables.map((named): LoopVariable => ({
    name: named.name,
    steers:
      (showsStart && named.scope === "outer" && written.includes(named)) ||
      (parameters.includes(named) && (cursors.has(named) || !isTouched(named))) ||
      isInHead(named) ||
      ((cursors.has(named) || feeding.has(named)) && !openingWrite(named)),
    isLocal: named.scope === "round",
    cursor: cursors.get(named),
  }));
  const isRow = (named: Named) =>
    parameters.includes(named) ||
    writes.some(({ of, end }) => of === named && indexings.some((index) => index.end === end));
  const isGrid = actions.some((action) =>
    action.kind === "index"
      ? action.column || (action.isInInnerLoop && isRow(action.of))
      : action.kind === "walk" && isRow(action.of),
  );
  return {
    variables,
    indexed,
    facts: { variables: described, indexed: indexed.map(({ name }) => name), isGrid },
  };
}

/** A list that a counter indexes is drawn as a row. A table that an element looks up needs a column. */
function cursorsOn(cursors: Cursors, position: number, parameters: readonly Named[]): boolean {
  return [...cursors].some(
    ([named, { on }]) => on === position && named.scope !== "round" && !parameters.includes(named),
  );
}

/** The variables that index a collection, and those that are set from them, as `lo` is from `mid`. */
function cursorsOf<Node>({ actions }: LoopText<Node>, indexed: readonly Named[]): Cursors {
  const cursors: Cursors = new Map();
  for (const action of actions) {
    const on = action.kind === "index" ? indexed.indexOf(action.of) : -1;
    if (action.kind !== "index" || on < 0) continue;
    const { by, column, isCertain } = action;
    if (column && !cursors.has(column)) cursors.set(column, { on, use: "column" });
    const known = by && cursors.get(by);
    if (by && (!known || (isCertain && known.use === "other")))
      cursors.set(by, { on, use: isCertain ? "read" : "other" });
  }
  for (const action of actions) {
    if (action.kind !== "write" || cursors.has(action.of)) continue;
    const leader = action.follows && cursors.get(action.follows);
    if (leader && leader.use !== "column") cursors.set(action.of, { on: leader.on, use: "other" });
  }
  return cursors;
}
