import { reentered } from "./reentered";
import { stalledTestOf } from "../analysis/loops/progress";
import type { AnalyzedProgram } from "../analysis/program";
import type { Sentence } from "../trace/view";
import { type Change, growthOf, isSpread } from "../analysis/flow/change";
import { mentions, type Term } from "../ir/term";
import type { Code } from "../ir/code";
import { encloses, functionOf, precedes, regionOf, somePart } from "../ir/tree";
import { counterOf } from "../analysis/loops/counter";
import { additionsAfterDeletion, isLive, keyAddedBy, readdedIn } from "../analysis/loops/growth";
import { hasSteadyGuards } from "../analysis/loops/guards";
import type { Round } from "../analysis/loops/rounds";
import { isCurrentKey, isKeyed } from "../analysis/loops/positions";
import type { Pass, LoopAnalysis } from "../analysis/loops/analyze";
import { about, type Prediction, quote, route, type Rule, say, walkedName } from "./prediction";

export const endless: Rule = function* (program, analyses) {
  yield* stalledLoops(program);
  for (const analysis of analyses) {
    yield* reentered(analysis, "endless");
    for (const pass of analysis.traversal?.passes ?? []) {
      const hasWayOut = !pass.run.isComplete || pass.rounds.some(({ goesOn }) => !goesOn);
      const isRefused = isKeyed(pass) && analysis.program.library.refusesNewKeys;
      if (hasWayOut || isRefused || !pass.isCertain || pass.type === "text") continue;
      const prediction =
        growsInEveryRound(analysis, pass) ??
        requeues(analysis, pass) ??
        followsLinks(analysis, pass);
      if (prediction) yield prediction;
    }
  }
};

function predict(
  analysis: LoopAnalysis,
  change: Change,
  message: Sentence,
  why: Sentence,
  isCertain = true,
): Prediction {
  return {
    rule: "endless",
    isCertain,
    ...about(analysis, change),
    message,
    why: [why, ...route(change)],
  };
}

function growsInEveryRound(analysis: LoopAnalysis, pass: Pass): Prediction | undefined {
  const additions = pass.rounds.map(
    (round) => outrunsCursor(round, pass, analysis) ?? newEntryIn(round, pass, analysis),
  );
  const [change] = additions;
  if (!change || additions.includes(undefined) || startsEmpty(analysis)) return undefined;
  const name = { code: walkedName(analysis) };
  return predict(
    analysis,
    change,
    say`Every round adds to ${name}, which the loop walks to its end, so the loop never ends.`,
    say`The loop also visits what is added to ${name} while it runs. The end moves away as fast as the cursor moves towards it.`,
  );
}

/** The list is made empty and nothing is called or stored before the loop, which so has no round. */
function startsEmpty({ program, loop, traversal }: LoopAnalysis): boolean {
  const { collection } = traversal!;
  if (collection.kind !== "made" || collection.items.length > 0 || collection.code.size)
    return false;
  const { code: literal } = collection;
  const fn = functionOf(loop);
  const mayFill = (code: Code) =>
    precedes(literal, code) &&
    precedes(code, loop) &&
    (code.kind === "call" || code.kind === "slot" || code.kind === "field");
  const isTestedFirst =
    loop.drive.by !== "test" || (loop.drive.testsFirst && !!counterOf(program, loop)?.isStrict);
  return (
    isTestedFirst &&
    functionOf(literal) === fn &&
    regionOf(literal) === regionOf(loop) &&
    !somePart(fn, mayFill)
  );
}

function outrunsCursor(round: Round, pass: Pass, analysis: LoopAnalysis): Change | undefined {
  const changes = round.changes.filter(
    ({ isDeferred, effect }) => !isDeferred && effect !== "add-member",
  );
  const growth = growthOf(changes) ?? 0;
  const keepsUp = growth > 0 && round.advance !== null && growth >= round.advance;
  return keepsUp && isLive(round, pass, analysis) ? changes.find(({ added }) => added) : undefined;
}

/** A key that cannot be there yet: the deleted one's successor, a new object, or one made by adding. */
function newEntryIn(round: Round, pass: Pass, analysis: LoopAnalysis): Change | undefined {
  if (analysis.program.library.refusesNewKeys || analysis.loop.drive.by !== "elements")
    return undefined;
  const { visit } = analysis.traversal!;
  const isExtension = (key: Term | null) => {
    if (key?.kind === "made") return encloses(analysis.loop, key.site);
    if (key?.kind === "unknown")
      return !!key.variable?.writes.some(
        (write) => write.operator === "+" && encloses(analysis.loop, write),
      );
    if (key?.kind === "sum")
      return (
        key.parts.length === 1 && key.parts[0]![1] > 0 && isCurrentKey(key.parts[0]![0], visit)
      );
    const isBuilt = key?.kind === "result" && (key.name === "+" || key.name === "*");
    return isBuilt && key.operands.some((operand) => isCurrentKey(operand, visit));
  };
  const [replacement] = additionsAfterDeletion(round, pass, analysis);
  return (
    replacement ?? round.changes.find((change) => isKeyed(pass) && isExtension(keyAddedBy(change)))
  );
}

/** An element is put at the end for a reason that will hold again when the loop gets there. */
function requeues(analysis: LoopAnalysis, pass: Pass): Prediction | undefined {
  const { visit } = analysis.traversal!;
  for (const round of pass.rounds) {
    const appended = round.changes.find(
      ({ effect, value, isDeferred }) =>
        effect === "append" && visit.isCurrent(value) && !isDeferred,
    );
    const keepsUp =
      appended && round.advance !== null && (growthOf(round.changes) ?? -1) >= round.advance;
    const change =
      keepsUp && isLive(round, pass, analysis) ? appended : readdedIn(round, pass, analysis);
    if (!change || change.guards.length === 0 || !hasSteadyGuards(change, analysis)) continue;
    const isUpdated =
      change.effect === "put" &&
      !mentions(visit.element, change.value!) &&
      change.value!.kind !== "slot";
    if (isUpdated) continue;
    const name = { code: walkedName(analysis) };
    return predict(
      analysis,
      change,
      say`This puts the current element at the end of ${name}, where the loop meets it and does so again, without end.`,
      say`The loop also visits what is added to ${name} while it runs. Nothing changes the element in between, so it passes the same test each time.`,
    );
  }
  return undefined;
}

/** A tree's children end by themselves; a table of links may lead in a circle. */
function followsLinks(analysis: LoopAnalysis, pass: Pass): Prediction | undefined {
  const { visit } = analysis.traversal!;
  const isLookUp = (term: Term | null | undefined) =>
    term?.kind === "slot" && visit.isCurrent(term.index);
  for (const round of pass.rounds) {
    const change = round.changes.find(({ effect, value, guards }) => {
      if (!value || guards.length > 0 || !isLive(round, pass, analysis)) return false;
      if (effect === "append-all") return isLookUp(value);
      return (
        effect === "append" &&
        isLookUp(isSpread(value) ? value.operands[0] : value.kind === "slot" ? value.object : null)
      );
    });
    if (
      !change ||
      pass.rounds.some(({ changes }) => changes.some(({ guards }) => guards.length > 0))
    )
      continue;
    const name = { code: walkedName(analysis) };
    return predict(
      analysis,
      change,
      say`The loop appends each element's links to ${name} without checking for repeats, so a cycle in them never ends.`,
      say`The loop also visits what is added to ${name} while it runs. If the links lead back to an element that was visited, they are added again each time round.`,
      false,
    );
  }
  return undefined;
}

function* stalledLoops(program: AnalyzedProgram): Iterable<Prediction> {
  for (const loop of program.main.loops) {
    const { test, variable } = stalledTestOf(loop, program) ?? {};
    if (!test || !variable) continue;
    const name = { code: quote(variable) };
    yield {
      rule: "endless",
      isCertain: true,
      change: test,
      via: null,
      loop,
      collection: name.code,
      message: say`${name} never changes, so once this test holds the loop never ends.`,
      why: [
        say`No round assigns anything that ${{ code: quote(test) }} reads, and nothing else leaves the loop.`,
      ],
    };
  }
}
