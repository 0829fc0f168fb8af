// Tells a loop that is stuck from one that is slow. Some variables decide whether the loop goes on:
// those that its test reads, those in the conditions of its jumps, and all that these are worked
// out from. If a round leaves them as they were, and runs nothing that could reach them in another
// way, then so will every later round.
import { contains, type Span } from "../../source/file";
import type { Action, LoopText, Named } from "./actions";

export interface ProgressCheck<Node> {
  /** To compare from round to round: each variable, and whether by its length as well. */
  readonly watched: readonly { readonly named: Named; readonly measures: boolean }[];
  /** A round that runs one of these may have made progress that the variables do not show. */
  readonly hazards: readonly Node[];
  readonly stuckOn: readonly string[];
}

/** Nothing where the text leaves it open. */
export function progressCheckOf<Node>({
  actions,
  head,
  test,
}: LoopText<Node>): ProgressCheck<Node> | undefined {
  const within = (spans: Iterable<Span>) =>
    actions.filter((action) => [...spans].some((span) => contains(span, action)));
  const tests = test ? [test] : [];
  const exits = [
    ...tests,
    ...actions.flatMap(({ kind, guards }) => (kind === "jump" ? guards : [])),
  ];
  const deciding = new Set(exits);
  for (;;) {
    const { size } = deciding;
    const steering = within(deciding);
    const reads = steering.filter((action) => action.kind === "read");
    const isSteered = (named: Named | undefined) => reads.some(({ of }) => of === named);
    const hazards = hazardsOf(actions, steering);
    for (const action of actions) {
      const isSteeringWrite = action.kind === "write" && isSteered(action.of);
      if (isSteeringWrite) deciding.add(action);
      if (isSteeringWrite || hazards.includes(action))
        for (const guard of action.guards) deciding.add(guard);
    }
    if (deciding.size > size) continue;

    const stuckOn = namesToBlame(actions, within(tests).length > 0 ? within(tests) : within(exits));
    if (stuckOn.length === 0 || within(head).some((action) => hazards.includes(action)))
      return undefined;
    const outer = reads.filter(({ of }) => of.scope === "outer");
    const watched = [...new Set(outer.map(({ of }) => of))].map((named) => ({
      named,
      measures: outer.some(({ of, measures }) => of === named && measures),
    }));
    return { watched, hazards: hazards.map(({ node }) => node), stuckOn };
  }
}

/** Where only local variables and lengths decide, most changes cannot matter. */
function hazardsOf<Node>(actions: readonly Action<Node>[], steering: readonly Action<Node>[]) {
  const reads = steering.filter((action) => action.kind === "read");
  const isShallow = steering.every((action) =>
    action.kind === "read"
      ? !action.of.isShared
      : action.kind === "write" || action.kind === "jump",
  );
  return actions.filter((action) => {
    if (action.kind === "ask") return steering.includes(action);
    if (action.kind !== "change") return action.kind === "call";
    const uses = reads.filter(({ of }) => of === action.of);
    return !isShallow || !uses.every(({ measures }) => measures && action.stores);
  });
}

/** The variables that were meant to move, as far as the text shows: `i`, and not `n`, in `i < n`. */
function namesToBlame<Node>(
  actions: readonly Action<Node>[],
  tested: readonly Action<Node>[],
): string[] {
  const reads = tested.filter((action) => action.kind === "read");
  const isMoving = (named: Named) =>
    actions.some((action) =>
      action.kind === "write"
        ? action.of === named
        : action.kind === "index" && action.by === named,
    );
  const choices = [
    reads.filter(({ of, measures }) => !measures && isMoving(of)),
    reads.filter(({ of, measures }) => !measures && !of.isConstant),
    reads,
  ];
  return [...new Set(choices.find(({ length }) => length > 0)?.map(({ of }) => of.name))];
}
