// The fixes that make a loop walk a copy: of the collection, or of a Hash's keys.
import { replace } from "../../../fixes/layout";
import { findAll, isPath, lastNameOf } from "../../../fixes/loop/code";
import { elementReadsOf } from "../../../fixes/loop/plans";
import { repeatedRemovals } from "../../../fixes/loop/removals";
import type { Rewrite } from "../../../fixes/repair";
import { encloses, functionOf } from "../../../ir/tree";
import { contains, type TextEdit } from "../../../source/file";
import * as prism from "../syntax/tree";
import { blockOf, type Loop, parametersOf } from "./head";
import { chain, keepValue, openBody, precede } from "./statements";

export function walkCopy(loop: Loop): Rewrite[] {
  const { model, head, list } = loop;
  const value = keepValue(loop);
  if (!value || repeatedRemovals(model).length > 0) return [];
  const title = `Walk a copy of ${model.name}`;
  if (head.form !== "walk" || model.indexUses.some(({ role }) => role === "element")) {
    const copy = namedCopy(loop);
    return copy ? [{ title, edits: [...copy, ...value] }] : [];
  }
  const by = (method: string) => [...chain(loop, head, method), ...value];
  // The `dup` of a class that wraps an array still shares that array.
  const rewrites: Rewrite[] = [by("dup"), by("to_a")].map((edits) => ({ title, edits }));
  const element = model.head.element?.name;
  if (head.methods !== "each" || !element || !isPath(model.collection)) return rewrites;
  // A copy still holds an element that was removed before its turn, which the loop did not visit.
  const edits = [...openBody(loop, [`next unless ${list}.include?(${element})`]), ...by("dup")];
  return rewrites.toSpliced(1, 0, {
    title: `${title}, passing over what was removed`,
    edits,
    reading: "live",
  });
}

function namedCopy(loop: Loop): TextEdit[] | null {
  const { model, script, list } = loop;
  const { collection, head } = model;
  const reads = elementReadsOf(model).map(({ object }) => object);
  if (!isPath(collection) || reads.length === 0 || list === "self") return null;
  const isInHead = contains(head.loop, collection) && !reads.includes(collection);
  const word = /[\p{L}_][\p{L}\d_]*/u.exec(lastNameOf(collection) ?? "")?.[0].toLowerCase();
  const name = script.layout.freshName(word ? `${word}_copy` : "copy");
  return [
    precede(loop, [`${name} = ${list}.dup`]),
    ...[...(isInHead ? [collection] : []), ...reads].map((each) => replace(each, name)),
  ];
}

/** A Hash takes no new key while it is walked, but the array of its keys is not the Hash. */
export function walkKeys(loop: Loop): Rewrite[] {
  const { model, script, head, list } = loop;
  const parameters = parametersOf(blockOf(head.node));
  const [key, value] = parameters;
  const isSet = /^(<<|add\??|merge)$/.test(model.changeName ?? "");
  if (head.form !== "walk" || !(head.node instanceof prism.CallNode) || isSet) return [];
  const isPairwise = /^each(_pair)?$/.test(head.methods) && parameters.length === 2;
  const kept = keepValue(loop);
  if (!(isPairwise || head.methods === "each_key") || !isPath(model.collection) || !kept) return [];
  if (!parameters.every((each) => each instanceof prism.RequiredParameterNode) || !key) return [];

  const keyName = script.textOf(key);
  const valueName = value && script.textOf(value);
  const walk = model.head.loop;
  const uses = findAll(functionOf(walk), (code) => code.kind === "name" && code.name === valueName);
  const isValueUsed = uses.filter((use) => encloses(walk, use)).length > 1;
  const lookUp = isValueUsed ? [`${valueName} = ${list}[${keyName}]`] : [];
  // Unlike a parameter, a plain variable would be the outer one of that name.
  const local = isValueUsed && uses.some((use) => use.last < walk.first) ? `; ${valueName}` : "";
  const edits = [
    ...chain(loop, head, "keys"),
    replace(script.spanOf(head.node.messageLoc!), "each"),
    replace({ start: script.spanOf(key).end, end: script.spanOf(value ?? key).end }, local),
    ...kept,
  ];
  const title = `Walk the keys of ${model.name}`;
  return [lookUp, [`next unless ${list}.key?(${keyName})`, ...lookUp]].map((opening) => {
    return { title, edits: [...openBody(loop, opening), ...edits] };
  });
}
