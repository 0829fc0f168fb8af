import type { Fix } from "../fixes/fix";
import type { Language, Preparation } from "../languages/language";
import type { SourceFile, TextEdit } from "../source/file";
import { Shape, Walk } from "../trace/events";
import { NONE } from "../trace/store/log";
import type { Trace } from "../trace/trace";
import type { Body } from "./body";
import { type Decision, readDecisions } from "./decisions";
import type { Dependence } from "./reading";
import { Subject } from "./subject";

const MOST_ROTATIONS = 6;
/** Fixes whose loops still remove round by round. */
const READABLE_FIXES = ["hold-cursor", "copy", "compact", "reverse"];

type Decisions = Map<number, Decision>;

/** One real run of the user's body, in the loop as written or in a fix. */
export interface Observation {
  readonly subject: Subject;
  /** By first slot. */
  readonly decisions: ReadonlyMap<number, Decision>;
}

/** What running the user's body has shown of it. */
export interface Evidence {
  /**
   * The run as written comes first. Where the body depends on the element alone it is the only
   * one, and has the decisions of the other runs too. A string says why the body's changes cannot
   * be put as decisions.
   */
  readonly observations: readonly Observation[] | string;
  readonly dependence: Dependence;
  readonly errorOnNothing: Body["errorOnNothing"];
}

export interface Laboratory {
  readonly file: SourceFile;
  readonly language: Language;
  /** As far as the text tells. */
  readonly dependence: Dependence;
  /** Runs the same program and inputs with the file edited. */
  rerun(edits: readonly TextEdit[]): Promise<Trace | undefined>;
  fixes(): Promise<readonly Fix[]>;
}

/**
 * A loop that skips never shows what its body would do with the skipped elements, and the other
 * strategies need to know. So the body is run again: inside each fix, and with the list rotated to
 * put a skipped element first. Decisions from several runs are pooled only if the text shows that
 * they depend on the element alone, and no run, not even one on the reversed list, says otherwise.
 */
export async function gatherEvidence(subject: Subject, lab: Laboratory): Promise<Evidence> {
  const known = readDecisions(subject);
  if (typeof known === "string")
    return { observations: known, dependence: lab.dependence, errorOnNothing: undefined };
  const evidence = { errorOnNothing: await errorOnNothing(subject, lab) };
  const written = { subject, decisions: known };
  const isPartial = lab.dependence !== "collection" && walksPart(subject);
  let dependence: Dependence = isPartial ? "index" : lab.dependence;
  const pooled = new Map(known);
  const reversed =
    dependence === "element" && (await runReordered(subject, lab, { isReversed: true }));
  if (reversed && !pool(pooled, reversed)) dependence = "order";

  const inFixes: Observation[] = [];
  const isSettled = () => dependence === "element" && pooled.size === subject.elements.length;
  for (const fix of isSettled() ? [] : await lab.fixes()) {
    const again =
      READABLE_FIXES.includes(fix.strategy ?? "") &&
      findAgain(await lab.rerun(fix.edits), subject.previews);
    const decisions = again && readDecisions(again);
    if (!again || !(decisions instanceof Map)) continue;
    inFixes.push({ subject: again, decisions });
    if (dependence === "element" && !pool(pooled, decisions)) dependence = "order";
    if (isSettled()) break;
  }
  if (dependence === "element" && !(await poolRotations(subject, pooled, lab)))
    dependence = "order";
  const observations =
    dependence === "element" ? [{ subject, decisions: pooled }] : [written, ...inFixes];
  return { ...evidence, observations, dependence };
}

/** The loop as written leaves out slots on purpose: at an end, or by its stride. */
function walksPart(subject: Subject): boolean {
  const { trace, run } = subject;
  const [first] = subject.visits();
  const start = run.stride > 0 ? 0 : run.initialLength - 1;
  const startsInside = first !== undefined && trace.log.slot(first.time) !== start;
  return Math.abs(run.stride) !== 1 || startsInside || (trace.siteOf(run.site)?.margin ?? 0) > 0;
}

/** Adds the decisions of another run, unless one of them differs from what is known. */
function pool(known: Decisions, found: Decisions): boolean {
  const agrees = [...found].every(
    ([slot, { removes }]) =>
      !known.has(slot) || String(known.get(slot)!.removes) === String(removes),
  );
  for (const [slot, decision] of agrees ? found : [])
    if (!known.has(slot)) known.set(slot, decision);
  return agrees;
}

async function poolRotations(subject: Subject, known: Decisions, lab: Laboratory) {
  const { previews, run } = subject;
  let from = 0;
  for (let count = 0; count < MOST_ROTATIONS; count++) {
    const missing = previews.findIndex((_, slot) => slot >= from && !known.has(slot));
    if (missing === -1) break;
    from = missing + 1;
    const rotateBy = run.stride > 0 ? missing : (missing + 1) % previews.length;
    const found = await runReordered(subject, lab, { rotateBy });
    if (!found) break;
    if (!pool(known, found)) return false;
  }
  return true;
}

/** The decisions of the loop as written on its list in another order, by the first slots. */
async function runReordered(
  subject: Subject,
  lab: Laboratory,
  order: { isReversed: true } | { rotateBy: number },
): Promise<Decisions | undefined> {
  const { previews } = subject;
  const { length } = previews;
  const back = (slot: number) =>
    "rotateBy" in order ? (slot + order.rotateBy) % length : length - 1 - slot;
  const reordered = previews.map((_, slot) => previews[back(slot)]!);
  const again = findAgain(await rerunPrepared(subject, lab, order), reordered);
  const decisions = again && readDecisions(again);
  if (!(decisions instanceof Map)) return undefined;
  return new Map(
    [...decisions].map(([slot, one]) => [back(slot), { ...one, removes: one.removes.map(back) }]),
  );
}

async function errorOnNothing(subject: Subject, lab: Laboratory): Promise<Body["errorOnNothing"]> {
  const { trace, run, previews } = subject;
  const last = [...subject.visits()].at(-1);
  if (last && trace.log.item(last.time) === NONE && run.walk === Walk.Fixed && run.error)
    return run.error;

  const nothing = trace.language === "ruby" ? "nil" : "undefined";
  const [nothingAt, prepared] =
    run.stride > 0
      ? (["start", [nothing, ...previews]] as const)
      : (["end", [...previews, nothing]] as const);
  const again = (await rerunPrepared(subject, lab, { nothingAt }))?.runs.find(
    (other) =>
      other.label === run.label && other.initialLength === prepared.length && other.visits > 0,
  );
  if (!again) return undefined;
  return again.visits === 1 ? (again.error ?? null) : null;
}

function rerunPrepared({ trace, run, target }: Subject, lab: Laboratory, preparation: Preparation) {
  const loop = trace.placeOfLoop(run);
  const list = run.collection === target ? trace.siteOf(run.site)?.collection : target.name;
  if (!loop || !list || loop.path !== lab.file.path || target.shape !== Shape.List)
    return undefined;
  const [before, after] = lab.language.prepare(
    lab.file.text.slice(loop.start, loop.end),
    list,
    preparation,
  );
  return lab.rerun([
    { start: loop.start, end: loop.start, text: before },
    { start: loop.end, end: loop.end, text: after },
  ]);
}

/** The same loop in another trace: the first that changes a collection with these elements. */
function findAgain(trace: Trace | undefined, previews: readonly string[]): Subject | undefined {
  for (const run of trace?.runs ?? []) {
    const subject = run.initialLength === previews.length ? Subject.of(trace!, run) : undefined;
    if (subject?.previews.every((preview, slot) => preview === previews[slot])) return subject;
  }
  return undefined;
}
