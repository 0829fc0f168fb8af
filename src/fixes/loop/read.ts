// From a diagnostic to the loop that it is about.
import type { Code, Loop } from "../../ir/code";
import { changedObjectOf, encloses } from "../../ir/tree";
import type { AnalyzedProgram } from "../../analysis/program";
import type { Diagnostic } from "../../rules/diagnostic";
import { contains, type SourceFile, type Span } from "../../source/file";
import {
  codeAt,
  effectOf,
  findAll,
  isPath,
  isSamePath,
  spellingOf,
  usesOf,
  variableIn,
} from "./code";
import { asLoop, headOf } from "./head";
import { roleOfIndex } from "./index-roles";
import type { FaultyLoop, FixLibrary, Head, Site, Walked } from "./model";
import { copyKindOf } from "./origin";
import { findRemovals, isCurrent, isIndex, removesLater } from "./removals";

type Subject = Pick<Site, "file" | "program" | "rule" | "head" | "change" | "via">;

/** The outermost loop that starts within a place; a label or a statement may stand around it. */
export function loopAt({ main }: AnalyzedProgram, place: Span): Loop | undefined {
  const loops = main.loops.filter((loop) => contains(place, loop));
  const loop = loops.findLast(({ end }) => end >= place.end - 1);
  const call = loop ? undefined : codeAt(main.root, place);
  return call?.kind === "call" ? asLoop(call) : loop;
}

/** Null where the loop has a form, or the change a meaning, that no fix knows. */
export function readLoop(
  file: SourceFile,
  program: AnalyzedProgram,
  library: FixLibrary,
  diagnostic: Diagnostic,
): FaultyLoop | null {
  const { path } = file;
  const loop = diagnostic.loop?.path === path ? loopAt(program, diagnostic.loop) : undefined;
  const head = loop && headOf(program, loop);
  if (!loop || !head) return null;
  const inFile = (place: Diagnostic["via"]) =>
    (place?.path === path && codeAt(program.main.root, place)) || null;
  const [marked, via] = [inFile(diagnostic.change), inFile(diagnostic.via)];
  // A change in another file is marked at the call that leads to it, or at the loop.
  const change = marked === via || marked?.first === loop.first ? null : marked;
  const name = change?.kind === "call" ? change.name : diagnostic.chain?.at(-1)?.name;
  return faultyLoopOf(
    { file, program, rule: diagnostic.rule, head, change, via },
    library,
    name ?? null,
  );
}

export function faultyLoopOf(
  subject: Subject,
  library: FixLibrary,
  changeName: string | null,
): FaultyLoop | null {
  const { head, change, rule } = subject;
  const removesAt = effectOf(change) === "splice" || effectOf(change) === "remove-at";
  const isDirect = change && removesAt && encloses(head.body, change);
  const shortened = isDirect ? changedObjectOf(change) : null;
  // For `quadratic`, the fix works on the original collection, and the copy is no longer needed.
  const walksCopy = head.collection && copyKindOf(library, head.collection) === "aligned";
  const original = rule === "quadratic" && walksCopy && change ? changedObjectOf(change) : null;
  // An endless loop may have no collection. Its index is watched in place of one.
  const counted =
    rule === "endless" && head.counter ? usesOf(head.index, head.counter.test)[0] : null;
  const collection = original ?? head.collection ?? shortened ?? indexedBy(head) ?? counted;
  if (!collection) return null;

  const isWalked = (code: Code | null) =>
    isSamePath(code, collection) || (head.alias !== null && variableIn(code) === head.alias);
  const walked = kindOfWalk({ ...subject, collection, isTarget: isWalked }, library, changeName);
  if (walked === "copy" && copyKindOf(library, collection) === "rearranged") return null;
  const walksTarget = walked === "list" || walked === "keyed";
  // In a walk over indices, it is the element that names a slot.
  const namesSlot = walked === "indices" && head.loop.drive.by === "elements";
  const site: Site = {
    ...subject,
    collection,
    head: namesSlot ? { ...head, index: head.element, element: null } : head,
    isTarget: (code) => isSamePath(code, shortened) || (walksTarget && isWalked(code)),
  };
  const removals = walked === "keyed" ? [] : findRemovals(site, walked);
  const uses = walked === "keyed" ? [] : usesOf(site.head.index, head.body);
  const indexUses = uses
    .filter((use) => !belongsToHead(site.head, use))
    .map((code) => ({ code, role: roleOfIndex(site, removals, code) }));
  const target = !walksTarget && shortened && isPath(shortened) ? shortened : collection;
  const name = spellingOf(subject.file, collection);
  return { ...site, library, name, walked, changeName, target, removals, indexUses };
}

/** The `a` of `a[i]`, in a loop whose bound does not name it. */
function indexedBy({ body, index }: Head): Code | null {
  const [read] = findAll(body, (code) => code.kind === "slot" && variableIn(code.index) === index);
  return index && read?.kind === "slot" && isPath(read.object) ? read.object : null;
}

function belongsToHead({ counter, index }: Head, use: Code): boolean {
  if (counter) return counter.own.some((code) => encloses(code, use));
  return index?.writes[0]?.target === use || isGiven(use);
}

function isGiven({ parent }: Code): boolean {
  return parent?.kind === "assign" && parent.value.kind === "given";
}

function kindOfWalk(site: Site, library: FixLibrary, changeName: string | null): Walked {
  const { program, rule, head, collection, change } = site;
  if (rule === "raised" || isKeyedChange(site, library, changeName)) return "keyed";
  const isInBody = change !== null && encloses(head.body, change);
  const isCopy = copyKindOf(library, collection) !== null;
  const removesAt = effectOf(change) === "splice" || effectOf(change) === "remove-at";
  if (isInBody && removesAt && change.kind === "call" && !site.isTarget(change.receiver)) {
    const [slot] = change.args;
    if (slot && isCurrent(site, slot)) return "indices";
    if (slot && isIndex(site, slot) && (isCopy || rule === "stale-index")) return "copy";
  }
  if (rule !== "stale-index") return "list";
  if (removesLater(site)) return "copy";
  if (isInBody) return "list";
  if (usesOf(head.index, program.main.root).length === 0) return "indices";
  return isCopy ? "copy" : "list";
}

/**
 * Whether the changing method, such as JavaScript's `delete`, `add` or `set`, shows that this is a
 * Map or Set.
 */
function isKeyedChange({ program, head }: Site, library: FixLibrary, name: string | null) {
  const { refusesNewKeys, keyedRemovers } = program.library;
  if (refusesNewKeys || name === null || head.loop.drive.by !== "elements") return false;
  const effect = library.mutators.get(name)?.effect;
  return keyedRemovers.has(name) || effect === "add-member" || effect === "put";
}
