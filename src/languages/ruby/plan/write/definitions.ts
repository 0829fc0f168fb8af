import * as Ruby from "../../syntax/tree";
import { FEATURE_BY_CONSTANT } from "../../constants";
import type { Body, Definition, Outline } from "../file/outline";
import { isConstant } from "../file/source";
import { identifiersIn, words } from "../words";
import type { Code } from "./code";

/** Ruby calls these by itself. */
const IMPLICIT = words(
  "each eql hash to_s to_a to_ary to_str to_proc coerce call method_missing respond_to_missing",
  "included extended prepended initialize_copy",
);

/** In a very large class, the methods that lie furthest from the loop are stood in for. */
const MOST_CHARACTERS = 40_000;
const SURE_ROUNDS = 1;

/** Methods that core classes gain from a library. */
const FEATURE_BY_METHOD = new Map([
  ["to_json", "json"],
  ["to_yaml", "yaml"],
  ["to_date", "date"],
  ["iso8601", "time"],
  ["httpdate", "time"],
  ["parse", "time"],
  ["shellescape", "shellwords"],
]);

/** The definitions that some code needs, and the names that it and they mention. */
export interface Needs {
  readonly items: ReadonlySet<Definition | Body>;
  readonly names: ReadonlySet<string>;
}

/**
 * A definition is needed if its name is mentioned by the code or by another that is needed. That
 * errs on the safe side, and still leaves most of a large file out of each of the many attempts.
 */
export function needsOf(outline: Outline, home: Body, texts: readonly string[]): Needs {
  const names = new Set([...IMPLICIT, ...texts.flatMap(namesIn)]);
  const items = new Set<Definition | Body>();
  const next: string[] = [];
  let [characters, rounds] = [0, 0];
  const need = (item: Definition | Body | undefined, text = "") => {
    if (!item || items.has(item)) return;
    if (
      "kind" in item &&
      item.kind === "method" &&
      characters > MOST_CHARACTERS &&
      rounds > SURE_ROUNDS
    )
      return;
    items.add(item);
    characters += text.length;
    next.push(...namesIn(text));
  };
  const isMentioned = (name = "") =>
    identifiersIn(name)
      .slice(-1)
      .every((word) => names.has(word));
  const visit = (body: Body): void => {
    const isOpen =
      body === outline.top || body.owner === home.owner || isMentioned(body.owner.name);
    for (let at: Body | undefined = body; isOpen && at; at = at.outer) need(at, headOf(at));
    for (const item of body.items) {
      if ("items" in item) visit(item);
      else if ((isOpen || (item.kind === "value" && items.has(body))) && isMentioned(item.name)) {
        need(
          item,
          item.kind === "macro" && !item.name && !isMixin(item)
            ? ""
            : item.source.textOf(item.node),
        );
      }
    }
  };
  if (names.has("new")) names.add("initialize");
  for (let known = -1; known < items.size + names.size;) {
    known = items.size + names.size;
    rounds++;
    visit(outline.top);
    for (const name of next.splice(0)) names.add(name === "new" ? "initialize" : name);
  }
  return { items, names };
}

/** Lines that hold only a comment mention nothing. */
function namesIn(code: string): string[] {
  return identifiersIn(code.replace(/^[ \t]*#(?!\{).*/gm, ""));
}

export function writeRequires(code: Code, { names }: Needs): void {
  const features = [...names].flatMap(
    (name) => FEATURE_BY_CONSTANT.get(name) ?? FEATURE_BY_METHOD.get(name) ?? [],
  );
  for (const feature of new Set(features)) code.line(`require "${feature}"`);
}

/** One definition that fails, for want of something outside, must not take the others with it. */
export function writeDefinitions(code: Code, body: Body, needs: Needs): void {
  for (const item of body.items.filter((one) => needs.items.has(one))) {
    if (!("items" in item) && item.kind === "method" && !item.isStatic) {
      code.statements(item.source, [item.node]);
      continue;
    }
    code.line("begin");
    if ("items" in item) writeBody(code, item, needs);
    else writeDefinition(code, item);
    code.line("rescue StandardError, ScriptError").line("end");
  }
}

/** Opens each of the classes around a body again, and gives the text that closes them. */
export function reopen(code: Code, body: Body): string {
  if (!body.outer) return "";
  const closing = reopen(code, body.outer);
  code.line(`${body.owner.isModule ? "module" : "class"} ${nameOf(body)}`);
  return `end\n${closing}`;
}

function writeBody(code: Code, body: Body, needs: Needs): void {
  const { source, node } = body.opening!;
  if (node instanceof Ruby.ConstantWriteNode) {
    code.line(headOf(body)).line(`class ${node.name}`);
  } else {
    const superclass = node instanceof Ruby.ClassNode ? node.superclass : null;
    const base = superclass && `IterationInputs.base { ${source.textOf(superclass)} }`;
    const isFirst =
      body.owner.bodies.find((opening) => "superclass" in opening.node && opening.node.superclass)
        ?.node === node;
    code.line(
      `${body.owner.isModule ? "module" : "class"} ${nameOf(body)}${base && isFirst ? ` < (${base})` : ""}`,
    );
  }
  code.line("IterationInputs.forgive(self)");
  writeDefinitions(code, body, needs);
  code.line("end");
}

function writeDefinition(code: Code, { source, node, kind, isStatic }: Definition): void {
  if (kind === "extend-self") return void code.line("extend self");
  const wrapper =
    kind === "default" ? "IterationInputs.default(self) do" : isStatic && "class << self";
  if (wrapper) code.line(wrapper);
  code.statements(source, [node]);
  if (wrapper) code.line("end");
}

function nameOf({ opening }: Body): string {
  const { source, node } = opening!;
  return node instanceof Ruby.ConstantWriteNode ? node.name : source.textOf(node.constantPath);
}

/** A class's first line, or a Struct's definition without its block. */
function headOf({ opening }: Body): string {
  if (!opening) return "";
  const { source, node } = opening;
  if (!(node instanceof Ruby.ConstantWriteNode)) {
    const superclass = node instanceof Ruby.ClassNode ? node.superclass : null;
    return [node.constantPath, superclass]
      .map((part) => (part ? source.textOf(part) : ""))
      .join(" ");
  }
  const block = node.value instanceof Ruby.CallNode ? node.value.block : null;
  const { start, end } = source.spanOf(node);
  return source.text.slice(start, block ? source.spanOf(block).start : end);
}

function isMixin({ node }: Definition): boolean {
  return node instanceof Ruby.CallNode && (node.arguments_?.arguments_.some(isConstant) ?? false);
}
