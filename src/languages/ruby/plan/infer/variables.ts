import * as Ruby from "../../syntax/tree";
import { isCoreConstant, isPureConstant } from "../../constants";
import type { Owner } from "../file/owner";
import { isConstant, type Located } from "../file/source";
import { dispatch } from "./calls";
import { type Frame, Locals } from "./frame";
import { provenKindOf } from "./kinds";
import { loosened } from "./literals";
import { variableOf } from "./objects";
import type { Reader } from "./reader";
import { CERTAIN, LIKELY, made, Shape } from "./shape";

const VARIABLE =
  /^(?:Local|Instance|Class|Global)Variable(Read|Write|OrWrite|AndWrite|OperatorWrite)Node$/;
const BUILT_IN_GLOBAL = /^\$(std(in|out|err)|[A-Z_]+|[^a-z].*)$/;

export function readVariable(reader: Reader, node: Ruby.Node, frame: Frame): Shape | undefined {
  if (node instanceof Ruby.SelfNode) return frame.self;
  if (node instanceof Ruby.ItLocalVariableReadNode) return valueNamed(reader, "it", frame);
  if (isConstant(node)) return readConstant(reader, node, frame);
  if (node instanceof Ruby.MultiWriteNode) {
    const value = reader.read(node.value, frame);
    destructure(reader, node, value, frame, false);
    return value;
  }
  const access = VARIABLE.exec(node.constructor.name)?.[1];
  if (!access || !("name" in node) || !node.name) return undefined;
  const { name } = node;
  if (!("value" in node)) return valueNamed(reader, name, frame);

  const value = reader.read(node.value, frame);
  if (access === "OrWrite") return withDefault(reader, name, value, frame);
  if (!("binaryOperator" in node)) return assign(reader, name, value, frame);
  const receiver = valueNamed(reader, name, frame).mark("value");
  const call = { node, frame, receiver, name: node.binaryOperator, args: [value] };
  return assign(reader, name, dispatch(reader, { ...call, role: "value" }), frame);
}

/** Gives a value its name, unless it has a better one. */
export function christen(value: Shape, name: string): void {
  const { facts } = value;
  if (facts.literal) facts.literal.name ??= name;
  if (!/^(_\d?|it)$/.test(name)) facts.name ||= name;
}

/** Binds a parameter, or the left side of an assignment, which may take the value apart. */
export function bind(
  reader: Reader,
  target: Ruby.Node,
  value: Shape,
  frame: Frame,
  declares: boolean,
) {
  if (target instanceof Ruby.MultiTargetNode) {
    destructure(reader, target, value, frame, declares);
  } else if (target instanceof Ruby.IndexTargetNode || target instanceof Ruby.CallTargetNode) {
    reader.read(target.receiver, frame);
  } else if ("name" in target && target.name) {
    christen(value, target.name);
    if (declares) frame.locals.declare(target.name, value);
    else assign(reader, target.name, value, frame);
  }
}

function destructure(
  reader: Reader,
  { lefts, rest, rights }: Ruby.MultiWriteNode | Ruby.MultiTargetNode,
  value: Shape,
  frame: Frame,
  declares: boolean,
): void {
  [...lefts, ...rights].forEach((target, slot) => {
    bind(reader, target, slotOf(value, slot), frame, declares);
  });
  if (rest instanceof Ruby.SplatNode && rest.expression) {
    bind(reader, rest.expression, made("array"), frame, declares);
  }
}

export function slotOf(tuple: Shape, slot: number): Shape {
  const { items, sources, element } = tuple.facts;
  if (items?.[slot]) return items[slot];
  if (element && sources.length > 0) return element;
  return tuple.mark("destructured").vote("array", LIKELY).part(slot);
}

function valueNamed(reader: Reader, name: string, frame: Frame): Shape {
  if (name.startsWith("@@")) return reader.known.get(name) ?? classVariable(reader, name, frame);
  if (name.startsWith("@")) return variableOf(reader, frame.self, name);
  if (name.startsWith("$")) {
    return (
      reader.known.get(name) ?? (BUILT_IN_GLOBAL.test(name) ? made() : reader.freeVariable(name))
    );
  }
  return frame.locals.get(name) ?? (frame.isEntry ? reader.freeVariable(name) : made());
}

function assign(reader: Reader, name: string, value: Shape, frame: Frame): Shape {
  christen(value, name);
  if (/^(\$|@@)/.test(name)) {
    if (!reader.isInBranch) reader.known.set(name, value);
  } else if (name.startsWith("@")) {
    store(reader, frame.self, name.slice(1), value);
  } else {
    // A default set in a branch, as in `list = [] if list.nil?`, does not displace the input.
    const current = frame.locals.get(name) ?? (frame.isEntry ? reader.free.get(name) : undefined);
    const isDefault = reader.isInBranch && current && !current.facts.isMade && value.facts.isMade;
    if (!isDefault) frame.locals.assign(name, value);
  }
  return value;
}

/** A write that may not happen leaves the field an input. */
export function store(reader: Reader, object: Shape, name: string, value: Shape): void {
  if (object.facts.isMade || !reader.isInBranch) object.facts.stored.set(name, value);
}

/** `name ||= value`: an empty collection or a literal is a default; anything else is a memo. */
function withDefault(reader: Reader, name: string, value: Shape, frame: Frame): Shape {
  const isDefault = value.facts.formula?.operands.length === 0 || value.facts.literal?.isEmpty;
  const isLocal = /^[^@$]/.test(name);
  const exists = isLocal && (frame.locals.get(name) ?? reader.free.get(name));
  if (!exists && (isLocal || !isDefault)) return assign(reader, name, value, frame);
  return takeAfter(valueNamed(reader, name, frame), value);
}

/** Lets a value learn its kind from its default. */
export function takeAfter(shape: Shape, example: Shape): Shape {
  const kind = provenKindOf(example);
  if (kind && kind !== "object") shape.vote(kind, LIKELY + 1);
  shape.facts.instanceOf ??= example.facts.instanceOf;
  if (example.facts.formula) shape.facts.samples.push(...loosened(example).facts.samples);
  return shape;
}

function classVariable(reader: Reader, name: string, frame: Frame): Shape {
  const given = reader.outline.valueNamed(name, frame.owner);
  return given ? definedValue(reader, name, name, given) : reader.freeVariable(name);
}

function readConstant(
  reader: Reader,
  node: Ruby.ConstantReadNode | Ruby.ConstantPathNode,
  frame: Frame,
): Shape {
  const { outline } = reader;
  const path = frame.source.textOf(node).replace(/^::/, "");
  const name = node.name ?? "";
  const owner = outline.ownerNamed(path, frame.owner);
  if (owner) return classShape(reader, owner);
  const parent = node instanceof Ruby.ConstantPathNode ? node.parent : null;
  const scope = parent ? reader.read(parent, frame).facts.constant?.owner : frame.owner;
  const given = scope && outline.valueNamed(name, scope);
  if (given) return definedValue(reader, `${given.owner.path}::${name}`, name, given);
  if (!/^[\w:]+$/.test(path)) return made();
  const root = path.split("::")[0]!;
  if (isPureConstant(root) || (parent && isCoreConstant(root))) {
    return made(undefined, { constant: { path } });
  }
  if (path === "ENV") return reader.freeVariable(path).vote("hash", CERTAIN);
  if (/^[A-Z][A-Z\d]*_[A-Z\d_]+$|^[A-Z]{5,}$|^ARGV$/.test(name)) return reader.freeVariable(path);
  return constantShape(reader, { path });
}

export function classShape(reader: Reader, owner: Owner): Shape {
  return constantShape(reader, { path: owner.path, owner });
}

function constantShape(reader: Reader, constant: { path: string; owner?: Owner }): Shape {
  let shape = reader.known.get(constant.path);
  if (!shape) reader.known.set(constant.path, (shape = new Shape(constant.path)));
  shape.facts.constant = constant;
  return shape;
}

function definedValue(
  reader: Reader,
  key: string,
  name: string,
  given: Located & { owner: Owner },
): Shape {
  const known = reader.known.get(key);
  if (known) return known;
  // The placeholder ends a definition that mentions itself.
  reader.known.set(key, made());
  const value = readInClass(reader, given, given.owner);
  christen(value, name);
  if (value.facts.literal) value.facts.literal.constantPath ??= `${given.owner.path}::${name}`;
  reader.known.set(key, value);
  return value;
}

export function readInClass(reader: Reader, { source, node }: Located, owner: Owner): Shape {
  const self = classShape(reader, owner);
  return reader.read(node, {
    source,
    owner,
    self,
    locals: new Locals(),
    isEntry: false,
    returns: [],
  });
}
