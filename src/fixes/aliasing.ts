// The conditions and titles of the two fixes for one object in several slots.
import { OR_DEFAULT } from "../ir/build";
import type { Code, Loop, Repeat } from "../ir/code";
import { encloses, loopsAround, regionOf, resultOf } from "../ir/tree";
import type { AnalyzedProgram } from "../analysis/program";
import type { SourceFile, Span } from "../source/file";
import type { Repairer, Shared, SharingPrinter } from "./repairer";
import {
  ancestorsOf,
  bare,
  changesOf,
  codeAt,
  effectOf,
  findAll,
  firstValueOf,
  isDeclaredIn,
  isPath,
  isSamePath,
  spellingOf,
  variableIn,
  derivationOf,
} from "./loop/code";
import { statementOf, statementsAfter } from "./loop/flow";
import type { Candidate, Repair } from "./repair";

export function repairSharing(
  file: SourceFile,
  { main: { root } }: AnalyzedProgram,
  repairer: Repairer,
  change: Span,
): Repair | null {
  const code = codeAt(root, change);
  if (!code) return null;
  const fill = code.kind === "repeat" ? freshSlots(file, root, repairer, code) : null;
  return fill ?? copyEachRound(file, root, repairer, code);
}

function freshSlots(file: SourceFile, root: Code, repairer: Repairer, flagged: Repeat) {
  // In nested fills such as `[[0] * 3] * 3`, all levels are fixed at once.
  const fills = [flagged];
  for (const outer of ancestorsOf(flagged)) {
    if (outer.kind === "repeat" && bare(outer.value) === fills[0]) fills.unshift(outer);
  }
  let value = bare(flagged.value);
  for (; value.kind === "repeat" && isObject(root, value.value); value = bare(value.value)) {
    fills.push(value);
  }
  const printer = repairer.freshSlots(file, fills, isPath(value) ? sharedAt(root, value) : null);
  const made = fills[0]!.collection;
  const place = made.kind === "fresh" && made.type === "map" ? "key" : "slot";
  const caution = isPath(value) ? noLongerShared(spellingOf(file, value)) : null;
  return (
    printer && repairOf("fresh-slots", `Make a fresh object for each ${place}`, printer, caution)
  );
}

function isObject(root: Code, value: Code): boolean {
  const made = isPath(value) ? initialValueOf(root, value) : bare(value);
  return made !== undefined && made.kind !== "constant" && made.kind !== "operation";
}

/** What a variable or a field is first given; for a parameter, its default. */
function initialValueOf(root: Code, path: Code): Code | undefined {
  const isWrite = (code: Code) => code.kind === "assign" && isSamePath(code.target, path);
  const write = variableIn(path) ? undefined : findAll(root, isWrite)[0];
  const value = write?.kind === "assign" ? bare(write.value) : firstValueOf(path);
  return value?.kind === "operation" && value.operator === OR_DEFAULT ? value.operands[1] : value;
}

function sharedAt(root: Code, code: Code): Shared {
  const made = initialValueOf(root, code);
  const isListChange = (change: Code) => change.kind !== "assign" || change.target.kind === "slot";
  const isMadeAsList = made?.kind === "repeat" || (made && derivationOf(made) !== undefined);
  const isList =
    made?.kind === "fresh"
      ? made.type === "list"
      : isMadeAsList || changesOf(root, code).some(isListChange);
  return { code, made, isList };
}

function copyEachRound(file: SourceFile, root: Code, repairer: Repairer, store: Code) {
  const stored = storedBy(store).filter(isPath);
  const [round] = stored[0] ? loopsAround(stored[0]) : [];
  const isBuffer = (path: Code) =>
    !(round && isDeclaredIn(variableIn(path), round)) &&
    (changesOf(root, path).length > 0 || firstValueOf(path)?.kind === "fresh");
  const [buffer, rival] = stored.length === 1 ? stored : stored.filter(isBuffer);
  if (!buffer || rival) return null;
  const changes = changesOf(root, buffer);
  const inRound = changes.filter((each) => round && encloses(round, each));
  // Here each round was meant to start a new object, so storing a copy would not be right.
  if (round && (isFilledLater(buffer, inRound) || isNeverEmptied(round, changes))) return null;

  const printer = repairer.copyEachRound(file, sharedAt(root, buffer));
  const name = spellingOf(file, buffer);
  const caution = round && isScratch(root, buffer, round, inRound) ? null : noLongerShared(name);
  const title = `Store a copy of ${name} each round`;
  return repairOf("copy-each-round", title, printer, caution);
}

function noLongerShared(name: string): string {
  return `each slot would hold a copy, so a change to ${name} or to one slot would not show in the others`;
}

function repairOf(
  id: Candidate["id"],
  title: string,
  { alternatives, harness }: SharingPrinter,
  caution: string | null,
): Repair {
  const rewrites = alternatives.map((edits) => ({ title, edits }));
  return { candidates: [{ id, strategy: null, reading: "snapshot", rewrites }], harness, caution };
}

/** The expressions whose values this code stores, returns or yields. */
function storedBy(expression: Code): Code[] {
  const code = bare(expression);
  switch (code.kind) {
    case "assign":
    case "jump":
    case "pause":
    case "repeat":
      return storedBy(code.value);
    case "fresh":
      return code.items.flatMap(storedBy);
    case "function":
    case "loop":
      return storedBy(resultOf(code.body));
    case "call": {
      if (isPath(code)) return [code];
      const last = code.traits.block ?? code.args.at(-1);
      return last ? storedBy(last) : [];
    }
    default:
      return [code];
  }
}

function grows(change: Code): boolean {
  return ["append", "append-all", "prepend", "add-member"].includes(effectOf(change) ?? "");
}

/** Whether the change sets part of the buffer without reading the buffer. */
function overwrites(change: Code, buffer: Code): boolean {
  const isWrite = change.kind === "assign" ? change.operator === null : effectOf(change) === "put";
  return (
    isWrite && findAll(change, (each) => isPath(each) && isSamePath(each, buffer)).length === 1
  );
}

function empties(change: Code): boolean {
  if (change.kind !== "assign") return effectOf(change) === "clear";
  return change.target.kind === "field" && change.target.name === "length";
}

/** Each round resets the buffer, and nothing relies on its being one object from round to round. */
function isScratch(root: Code, buffer: Code, round: Loop, inRound: readonly Code[]): boolean {
  const resetting = inRound.filter((change) => resets(change, buffer, round));
  const accumulates = (change: Code) => change.kind === "assign" && change.operator !== null;
  if (resetting.length === 0 || inRound.some(accumulates)) return false;
  const isUsedLater = (code: Code) =>
    code.first > round.last &&
    code.kind === buffer.kind &&
    isSamePath(code, buffer) &&
    variableIn(code) === variableIn(buffer);
  if (findAll(root, isUsedLater).length > 0) return false;
  // If other code changes a field that no round resets, it may want all slots to see that.
  const made = initialValueOf(root, buffer);
  const keys = (made?.kind === "fresh" && made.keys) || [];
  const isKept = (key: string | null) =>
    key !== null && !resetting.some((change) => keyOf(change) === key);
  const isChangedElsewhere = (code: Code) =>
    !encloses(round, code) && keys.filter(isKept).includes(keyOf(code));
  return findAll(root, isChangedElsewhere).length === 0;
}

/** The field or constant key that an assignment sets. */
function keyOf(code: Code): string | null {
  const target = code.kind === "assign" ? code.target : null;
  if (target?.kind === "field") return target.name;
  return target?.kind === "slot" && target.index.kind === "constant"
    ? String(target.index.value)
    : null;
}

/** Each round that stores the buffer empties it, or gives the same part of it a new value. */
function resets(change: Code, buffer: Code, round: Loop): boolean {
  const [inner] = loopsAround(change).filter((loop) => loop !== round && encloses(round, loop));
  if (!encloses(regionOf(inner ?? change), buffer)) return false;
  if (empties(change)) return true;
  if (change.kind !== "assign" || !overwrites(change, buffer)) return false;
  const { target, value } = change;
  const isSamePart = (part: Code): boolean => {
    if (isSamePath(part, buffer)) return true;
    if (part.kind !== "slot") return part.kind === "field" && isSamePart(part.object);
    const isInnerIndex = !!inner && isDeclaredIn(variableIn(part.index), round.body);
    return (part.index.kind === "constant" || isInnerIndex) && isSamePart(part.object);
  };
  return value.kind !== "constant" && isSamePart(target);
}

function isFilledLater(buffer: Code, inRound: readonly Code[]): boolean {
  const fills = (change: Code) => grows(change) || (overwrites(change, buffer) && !empties(change));
  return inRound.every((change) => follows(buffer, change)) && inRound.some(fills);
}

/**
 * Whether an inner loop adds to the buffer and nothing empties it, so each row holds the earlier
 * ones.
 */
function isNeverEmptied(round: Loop, changes: readonly Code[]): boolean {
  const isInInnerLoop = (change: Code) => loopsAround(change).indexOf(round) > 0;
  return changes.every(grows) && changes.some(isInInnerLoop);
}

/** Whether a change runs after the store and in the same round, not in another branch or beyond a jump. */
function follows(store: Code, change: Code): boolean {
  for (const at of [statementOf(store), ...ancestorsOf(statementOf(store))]) {
    if (encloses(at, change) || at.kind === "jump") return false;
    for (const next of statementsAfter(at)) {
      if (encloses(next, change) || next.kind === "jump") return encloses(next, change);
    }
  }
  return false;
}
