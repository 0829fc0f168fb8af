// Reads the code that is to run several times over. Each reading profits from the last: a kind
// that was settled late, a class that was found, a link from an element back to its owner.
import type { Code, Func } from "../../ir/code";
import { SELF } from "../../ir/scope";
import { forEachPart, functionOf } from "../../ir/tree";
import { classAround } from "../../project/program";
import { contains, type Span } from "../../source/file";
import { originalOf, valueIn, valuesIn } from "../expr";
import { Evidence, type Expr, isCollection, isScalar, isTable, type Value } from "../value";
import { type Link, linksOf } from "./links";
import { interpret } from "./interpret";
import { elementOf, fieldOf } from "./members";
import { type Entry, Lessons, Reading, type Walk } from "./reading";
import { requiredFieldsOf } from "./types";
import { selfValue } from "./variables";

const MOST_READINGS = 4;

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
  /** Reads calls that unknown code makes while the loop walks this input. Gives the links that they need. */
  readonly duringLoop?: (reading: Reading, walked: Value | undefined) => Link[];
  readonly unknownCall?: Code;
  /** An element may be linked to its owner although the program does not show that it is. */
  readonly supposesLinks?: boolean;
  readonly guessesClasses?: boolean;
}

export function infer(
  entry: Entry,
  {
    prelude,
    duringLoop,
    unknownCall,
    supposesLinks = false,
    guessesClasses = true,
  }: InferOptions = {},
): Inferred {
  const lessons = new Lessons();
  const found = new Map<string, boolean>();
  for (let count = 1; ; count++) {
    const reading = new Reading(entry, lessons, interpret);
    reading.unknownCall = unknownCall;
    reading.guessesClasses = guessesClasses;
    const seen: Link[] = [];
    reading.duringLoop = (walk) => {
      reading.duringLoop = undefined;
      seen.push(...(duringLoop?.(reading, valueIn(originalOf(walk.collection))) ?? []));
    };
    read(reading, prelude);
    const values = [...reading.roots.values()].flatMap((root) => root.descendants);
    settle(values, reading);
    const walk = mainWalkOf(reading);
    const walked = walk && valueIn(originalOf(walk.collection));
    const before = lessons.size;
    learn(values, walk, reading);
    if (walked) seen.push(...linksOf(walked, walk, reading, supposesLinks));
    for (const { from, to, isCertain } of seen) {
      if (found.has(from.id)) continue;
      found.set(from.id, isCertain);
      lessons.aliases.set(from.id, to.lineage);
      if (from.cls && !to.cls) lessons.classes.set(to.id, from.cls);
    }
    if (count < MOST_READINGS && (count === 1 || lessons.size > before)) continue;
    const byId = new Map(values.map((value) => [value.id, value]));
    const links = [...found].flatMap(([id, isCertain]) => {
      const [from, to] = [byId.get(id), byId.get(lessons.aliases.get(id)![0]!.id)];
      return from && to ? [{ from, to, isCertain }] : [];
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
      member.elements &&
      (field.isChanged || isTable(field.kind) || (member.isWeak && field.hasListMethods)),
  );
  if (isPlain) return void value.kinds.delete("node");
  // A scene graph has `children` and `remove` too, but a node's `remove` takes no child.
  const isOfHost = (name: string, { call }: Value) =>
    hostMembers.has(name) &&
    (!hostMembers.get(name)!.isWeak || valueIn(call?.args[0]) === undefined);
  const removes = (holder: Value | undefined) =>
    !!holder &&
    !holder.cls &&
    [...holder.fields].some(
      ([name, { results }]) =>
        viewChangers.has(name) && [...results.values()].some((result) => isOfHost(name, result)),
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
