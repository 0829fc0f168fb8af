// Loops that go on to the elements which their own body adds.
import type { Change } from "../flow/change";
import type { Term } from "../../ir/term";
import type { Round } from "./rounds";
import { isCurrentKey, isKeyed } from "./positions";
import type { Pass, LoopAnalysis } from "./analyze";

/** Whether the loop will reach what this round appends, with nothing in its head to stop it. */
export function isLive(round: Round, pass: Pass, { loop, traversal }: LoopAnalysis): boolean {
  const { drive } = loop;
  if (!traversal || traversal.direction < 0 || !traversal.isBoundByLength) return false;
  if (drive.by === "test") return round.hasBoundMoved && drive.test.kind === "operation";
  return round.hasBoundMoved || (isKeyed(pass) && drive.by === "elements");
}

/** The key that a change adds to a Map or a Set, unless it is there already. */
export function keyAddedBy({ effect, name, at, value }: Change): Term | null {
  if (effect === "add-member") return value;
  return effect === "put" && name !== "[]=" ? at : null;
}

/** The additions to a Map or Set that follow the deletion of the entry being visited. */
export function additionsAfterDeletion(
  { changes }: Round,
  pass: Pass,
  { traversal, loop }: LoopAnalysis,
): Change[] {
  const mayBeKeyed = loop.drive.by === "elements" && (pass.type === undefined || isKeyed(pass));
  const deletion = changes.findIndex(
    ({ effect, value }) => effect === "remove-value" && isCurrentKey(value, traversal!.visit),
  );
  if (!mayBeKeyed || deletion === -1) return [];
  return changes.slice(deletion + 1).filter((change) => keyAddedBy(change) && !change.isDeferred);
}

export function readdedIn(round: Round, pass: Pass, analysis: LoopAnalysis): Change | undefined {
  if (analysis.program.library.refusesNewKeys) return undefined;
  const { visit } = analysis.traversal!;
  return additionsAfterDeletion(round, pass, analysis).find((one) =>
    isCurrentKey(keyAddedBy(one), visit),
  );
}
