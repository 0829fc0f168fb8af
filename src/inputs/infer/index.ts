// Reads the code that is to run several times over. Each reading profits from the last: a kind
// that was settled late, a class that was found, a link from an element back to its owner.
import { counterOf } from "../../analysis/loops/counter";
import { targetsOf } from "../../analysis/loops/targets";
import type { Code, Func } from "../../ir/code";
import { SELF } from "../../ir/scope";
import { forEachPart, functionOf } from "../../ir/tree";
import { classAround } from "../../project/program";
import { contains, type Span } from "../../source/file";
import { originalOf, valueIn, valuesIn } from "../expr";
import { Evidence, type Expr, isCollection, isScalar, type Value } from "../value";
import { interpret } from "./interpret";
import { elementOf, fieldOf } from "./members";
import { type Entry, Lessons, Reading, type Walk } from "./reading";
import { requiredFieldsOf } from "./types";
import { selfValue } from "./variables";

const MOST_READINGS = 4;

/** An element's way back to the collection that holds it. */
export interface Link {
  readonly from: Value;
  readonly to: Value;
  /** The program itself shows that the two are one. */
  readonly isCertain: boolean;
  readonly change: Code;
}

export interface Inferred {
  readonly reading: Reading;
  /** The loop that the inputs are about, and the input that it walks or walks a copy of. */
  readonly walk: Walk | undefined;
  readonly walked: Value | undefined;
  readonly links: readonly Link[];
}

export interface InferOptions {
  /** Reads calls that the search makes ahead of the code. */
  readonly prelude?: (reading: Reading) => void;
  /** Reads calls that unknown code makes while the loop walks this input. */
  readonly duringLoop?: (reading: Reading, walked: Value | undefined) => void;
  readonly unknownCall?: Code;
  /** An element may be linked to its owner although the program does not show that it is. */
  readonly supposesLinks?: boolean;
}

export function infer(
  entry: Entry,
  { prelude, duringLoop, unknownCall, supposesLinks }: InferOptions = {},
): Inferred {
  const lessons = new Lessons();
  const found = new Map<string, Omit<Link, "from" | "to">>();
  for (let count = 1; ; count++) {
    const reading = new Reading(entry, lessons, interpret);
    reading.unknownCall = unknownCall;
    reading.duringLoop = (walk) => {
      reading.duringLoop = undefined;
      duringLoop?.(reading, valueIn(originalOf(walk.collection)));
    };
    read(reading, prelude);
    const values = [...reading.roots.values()].flatMap((root) => root.descendants);
    settle(values, reading);
    const walk = mainWalkOf(reading);
    const walked = walk && valueIn(originalOf(walk.collection));
    const before = lessons.size;
    learn(values, walk, reading);
    if (walked) findLinks(walked, walk, reading, found, supposesLinks);
    if (count < MOST_READINGS && (count === 1 || lessons.size > before)) continue;
    const byId = new Map(values.map((value) => [value.id, value]));
    const links = [...found].flatMap(([id, link]) => {
      const [from, to] = [byId.get(id), byId.get(lessons.aliases.get(id)![0]!.id)];
      return from && to ? [{ ...link, from, to }] : [];
    });
    return { reading, walk, walked, links };
  }
}

function read(reading: Reading, prelude: InferOptions["prelude"]): void {
  const { program, body } = reading.entry;
  const nodes = body.flatMap((span) => nodesIn(program.main.root, span));
  const [first] = nodes;
  if (!first) return;
  const called = reading.entry.callsBody && first.kind === "function" ? first : undefined;
  const home: Func = called ?? functionOf(first);
  const self = home.scope.find(SELF);
  const cls =
    (first.kind === "function" ? undefined : selfOfStatement(first)) ??
    self?.selfOf ??
    classAround(home);
  selfValue(cls ?? null, reading);
  prelude?.(reading);
  reading.frames.push({ fn: home, args: [], block: undefined, isEntry: true });
  for (const node of called ? [called.body] : nodes) {
    reading.path ??= reading.reach ? null : [];
    if (reading.path) reading.evaluate(node);
  }
}

/** In the body of a class, `self` is the class. */
function selfOfStatement(code: Code) {
  let found: Code | undefined;
  const visit = (part: Code) => {
    if (part.kind === "name" && part.name === SELF) found ??= part;
    if (!found && part.kind !== "function") forEachPart(part, visit);
  };
  visit(code);
  return found?.kind === "name" ? found.scope.resolve(SELF).selfOf : undefined;
}

/** The largest nodes that lie within a span. */
function nodesIn(root: Code, span: Span): Code[] {
  const found: Code[] = [];
  const visit = (code: Code) => {
    const isDeclaration =
      code.kind === "assign" &&
      code.value.kind === "function" &&
      code.value.start === span.start &&
      code.value.end === span.end;
    if (isDeclaration) found.push(code.value);
    else if (
      contains(span, code) &&
      (code.kind !== "assign" || contains(span, code.value) || code.value.start === code.start)
    )
      found.push(code);
    else if (
      code.kind === "assign" ||
      code.kind === "sequence" ||
      (code.start <= span.end && span.start <= code.end)
    )
      forEachPart(code, visit);
  };
  forEachPart(root, visit);
  return found;
}

/** Of the loops in focus, the one whose collection changes under it; else the first. */
function mainWalkOf({ walks, changes }: Reading): Walk | undefined {
  const inFocus = walks.filter(
    ({ isInFocus, collection }) => isInFocus && collection.is !== "unknown",
  );
  const isChanged = (walk: Walk) =>
    changes.some((change) => change.collection === walk.collection && change.walks.includes(walk));
  return inFocus.find(isChanged) ?? inFocus[0];
}

/** Draws the conclusions that need all of the code to have been read. */
function settle(values: readonly Value[], reading: Reading): void {
  for (const value of values) {
    const members = value.step === "element" ? requiredFieldsOf(value).slice(0, 6) : [];
    const read = [...value.fields];
    for (const name of members) {
      const field = fieldOf(value, name, reading);
      if (field.is === "value" && !isScalar(field.kind) && !read.some(([one]) => one === name))
        value.fields.delete(name);
    }
    for (const peer of value.peers) {
      if (isScalar(peer.kind) || peer.kind === "function")
        value.suggest(peer.kind, Math.min(peer.kinds.get(peer.kind!)!, Evidence.Use));
    }
  }
  for (const { collection, added, route, walks } of reading.changes) {
    // Unknown code that feeds a worklist, or has an element put back on it, must not do so for ever.
    if (added.length === 0 || !walks.some((walk) => walk.collection === collection)) continue;
    const walked = valueIn(collection);
    const element = valueIn(elementOf(collection, reading));
    for (const { lineage } of [...added, ...route.map(({ test }) => test)].flatMap(valuesIn)) {
      const source = lineage.findLast(
        (one) =>
          one.step === "result" &&
          !walked?.lineage.includes(one) &&
          !element?.lineage.includes(one),
      );
      if (source && (added.includes(element!) || !source.lineage.includes(element!)))
        source.endsLoop = true;
    }
  }
  // What a node gives is a node, and a list of nodes tells of its owner, which may have come first.
  for (const value of [...values, ...values.toReversed(), ...values]) settleHost(value, reading);
}

function settleHost(value: Value, reading: Reading): void {
  const { hostMembers } = reading.entry.vocabulary;
  const { viewChangers } = reading.entry.program.library;
  if (value.cls || value.exists) return;
  const members = [...value.fields].flatMap(([name, field]) => {
    const member = hostMembers.get(name);
    return member
      ? [{ member, field, results: field.results.size > 0 ? [...field.results.values()] : [field] }]
      : [];
  });
  // A host's list has none of an array's methods.
  const isPlain = members.some(
    ({ member, field }) =>
      member.elements && (field.isChanged || (member.isWeak && field.hasListMethods)),
  );
  if (isPlain) return void value.kinds.delete("node");
  const removes = (holder: Value | undefined) =>
    !!holder &&
    !holder.cls &&
    [...holder.fields].some(
      ([name, { results }]) => results.size > 0 && hostMembers.has(name) && viewChangers.has(name),
    );
  for (const { member, field } of members.filter(({ member }) => member.elements)) {
    const isShown =
      value.kind === member.on ||
      field.element?.kind === member.elements ||
      (field.isWalked && removes(value));
    if (!isShown && removes(field.element))
      reading.suppositions.add(`\`${field.name}\` is a live list of the DOM`);
    if (isShown || removes(field.element)) value.suggest(member.on, Evidence.Use + 0.5);
  }
  for (const { member, results } of members.filter(({ member }) => member.on === value.kind)) {
    for (const result of results) {
      result.suggest(member.gives, Evidence.Declared);
      if (member.elements)
        valueIn(elementOf(result, reading))?.suggest(member.elements, Evidence.Declared);
    }
  }
}

function learn(values: readonly Value[], walk: Walk | undefined, reading: Reading): void {
  const { lessons, entry } = reading;
  for (const value of values) {
    const { kind, id } = value;
    if (kind && kind !== "object" && value.kinds.get(kind)! > Evidence.Weak)
      lessons.kinds.set(id, kind);
    if (value.isWalked) lessons.walked.add(id);
    if (value.cls && !value.exists) lessons.classes.set(id, value.cls);
  }
  const literal = walk && literalBehind(walk.collection);
  const isEmpty = literal && literal.items.length === 0 && !literal.source;
  if (literal?.code && (entry.replacesData || (isEmpty && !entry.isProgram)))
    lessons.replaced.add(literal.code);
}

/** The literal that a collection, or the one that it was copied from, is written as. */
export function literalBehind(collection: Expr): (Expr & { is: "made" }) | undefined {
  if (collection.is !== "made") return undefined;
  const { code, source, items } = collection;
  const isWritten =
    code?.kind === "fresh" &&
    isCollection(code.type) &&
    (code.items.length === 0
      ? items.length === 0
      : !code.className &&
        code.items.every(
          (item) => item.kind !== "name" && !(item.kind === "operation" && item.operator === "..."),
        ));
  if (
    source?.is === "made" &&
    code?.kind === "fresh" &&
    code.items[0] === source.code &&
    literalBehind(source) === source
  )
    return collection;
  return source ? literalBehind(source) : isWritten ? collection : undefined;
}

/**
 * A round that removes from a list which it finds through its element, as in
 * `child.parent.children`, may be removing from the one that it walks.
 */
function findLinks(
  walked: Value,
  walk: Walk,
  reading: Reading,
  found: Map<string, Omit<Link, "from" | "to">>,
  supposes = false,
): void {
  const targets = targetsOf(walk.loop, reading.entry.program);
  const isDrain = walk.loop.drive.by === "test" && !counterOf(reading.entry.program, walk.loop);
  for (const { collection, removes, walks, code } of reading.changes) {
    let from = valueIn(collection);
    let to: Value | undefined = walked;
    if (
      !removes ||
      !walks.includes(walk) ||
      !walked.element ||
      !from?.parent?.lineage.includes(walked.element) ||
      isCutShort(from)
    )
      continue;
    // A loop that drains its list can only end if the list is that one.
    const isCertain =
      isDrain || targets.some((target) => target.change.code === code && target.isCertain);
    const isOwnField = holderOf(from) === walked.element;
    while (
      from?.parent &&
      to?.parent &&
      holderOf(from) !== walked.element &&
      memberOf(from).step === memberOf(to).step &&
      memberOf(from).name === memberOf(to).name
    )
      [from, to] = [holderOf(from), holderOf(to)];
    const isAlike =
      to !== walked ||
      (!isOwnField && walked.step === "root") ||
      (isOwnField && memberOf(from!).name !== memberOf(walked).name && !from!.isWalked);
    if (
      !(isCertain || (supposes && isAlike)) ||
      found.has(from!.id) ||
      (isOwnField && from!.isWalked)
    )
      continue;
    if (from!.cls && to!.cls && !reading.entry.program.areRelated(from!.cls, to!.cls)) continue;
    reading.lessons.aliases.set(from!.id, to!.lineage);
    if (from!.cls && !to!.cls) reading.lessons.classes.set(to!.id, from!.cls);
    found.set(from!.id, { isCertain, change: code });
  }
}

/** What a reader gives counts as the field of that name. */
function memberOf(value: Value): Value {
  return value.step === "result" && value.parent!.step === "field" ? value.parent! : value;
}

function holderOf(value: Value): Value | undefined {
  return memberOf(value).parent;
}

/** It was met only deep in a recursion. */
function isCutShort({ lineage }: Value): boolean {
  return lineage.filter(({ step }) => step === "element").some(({ level }) => level > 0);
}
