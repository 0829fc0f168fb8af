import * as Ruby from "../../syntax/tree";
import { words } from "../words";
import { isPureConstant } from "../../constants";
import { Owner, type Side } from "./owner";
import {
  argumentsOf,
  findAll,
  isCallTo,
  isConstant,
  isNamespace,
  literalTextOf,
  type Located,
  type Source,
  statementsOf,
} from "./source";

/** A statement that defines something and has no other effect. */
export interface Definition extends Located {
  /** `default`: an assignment out of `initialize`. `extend-self` stands for `module_function`. */
  readonly kind: "method" | "value" | "macro" | "default" | "extend-self";
  /** It is needed where this name is mentioned; always, if there is none. */
  readonly name?: string;
  readonly isStatic: boolean;
}

/** One opening of a class or module, or the top level of the files. */
export interface Body {
  readonly owner: Owner;
  readonly opening?: Located<Ruby.ClassNode | Ruby.ModuleNode | Ruby.ConstantWriteNode>;
  readonly outer?: Body;
  readonly items: (Definition | Body)[];
}

interface Place {
  readonly source: Source;
  readonly body: Body;
  readonly isStatic: boolean;
}

const ATTRIBUTES = words("attr attr_reader attr_writer attr_accessor");
const DELEGATORS = words("def_delegators def_delegator delegate");
const MIXERS = words("include extend prepend");
const OTHER_MACROS = words("alias_method define_method");

/**
 * What the files define, apart from whatever else they do. A `def` counts wherever it stands
 * (`private def`, `included do`, under an `if`), since the macros around it may not be at hand.
 */
export class Outline {
  readonly top: Body = { owner: new Owner("", false), items: [] };
  readonly owners: Owner[] = [];
  private readonly bodyByNode = new Map<Ruby.Node, Body>();

  constructor(readonly sources: readonly Source[]) {
    for (const source of sources) {
      this.read(source.program, { source, body: this.top, isStatic: false });
    }
  }

  /** The class or module that the innermost of these nodes opens. */
  bodyAround(ancestors: readonly Ruby.Node[]): Body {
    return ancestors.map((node) => this.bodyByNode.get(node)).find(Boolean) ?? this.top;
  }

  ownerNamed(path: string, from: Owner): Owner | undefined {
    const name = path.replace(/^::/, "");
    const candidates = this.owners.filter((owner) => `::${owner.path}`.endsWith(`::${name}`));
    for (let scope: Owner | undefined = from; scope; scope = scope.outer) {
      const wanted = scope.path ? `${scope.path}::${name}` : name;
      const found = candidates.find((owner) => owner.path === wanted);
      if (found) return found;
    }
    return undefined;
  }

  /** The class and then its superclasses, as far as the files show them. */
  lineageOf(owner: Owner): Owner[] {
    const lineage: Owner[] = [];
    for (let at: Owner | undefined = owner; at && !lineage.includes(at);) {
      lineage.push(at);
      at = at.superclass ? this.ownerNamed(at.superclass, at.outer ?? at) : undefined;
    }
    return lineage;
  }

  /** Where Ruby would look for a method, in order. */
  sidesOf(owner: Owner, isStatic: boolean): Side[] {
    return this.lineageOf(owner).flatMap((ancestor) => {
      const side = ancestor.side(isStatic);
      const mixins = side.mixins.flatMap((name) => this.ownerNamed(name, ancestor) ?? []);
      return [side, ...mixins.map(({ instances }) => instances)];
    });
  }

  /** The expression that a constant or class variable is given, as seen from inside `from`. */
  valueNamed(name: string, from: Owner): (Located & { owner: Owner }) | undefined {
    const scopes = this.lineageOf(from);
    for (let scope = from.outer; scope; scope = scope.outer) scopes.push(scope);
    const owner = scopes.find(({ values }) => values.has(name));
    return owner && { ...owner.values.get(name)!, owner };
  }

  private read(node: Ruby.Node, place: Place): void {
    if (isNamespace(node)) return this.readNamespace(node, place);
    if (node instanceof Ruby.DefNode) return this.readMethod(node, place);
    if (node instanceof Ruby.ConstantWriteNode) return this.readConstant(node, place);
    const isInClass = place.body !== this.top;
    if (node instanceof Ruby.CallNode && !node.receiver && this.readMacro(node, place)) return;
    if (node instanceof Ruby.AliasMethodNode) {
      const [name, old] = [node.newName, node.oldName].map(literalTextOf);
      if (name && old) sideAt(place).aliases.set(name, old);
      return define(place, node, "macro", name);
    }
    if (node instanceof Ruby.ClassVariableWriteNode && isInClass) {
      place.body.owner.values.set(node.name, { source: place.source, node: node.value });
      return define(place, node, "value", node.name);
    }
    if (node instanceof Ruby.InstanceVariableWriteNode && isInClass) {
      place.body.owner.itself.defaults.set(node.name.slice(1), { source: place.source, node });
      return define({ ...place, isStatic: false }, node, "value", node.name);
    }
    if (node instanceof Ruby.BlockNode) {
      const methods = findAll(node, (part) => part instanceof Ruby.DefNode || isNamespace(part));
      const isNested = (inner: Ruby.Node) => methods.some((outer) => encloses(outer, inner));
      for (const method of methods.filter((inner) => !isNested(inner))) this.read(method, place);
      return;
    }
    const inner = node instanceof Ruby.SingletonClassNode ? { ...place, isStatic: true } : place;
    for (const child of node.compactChildNodes()) this.read(child, inner);
  }

  private readNamespace(node: Ruby.ClassNode | Ruby.ModuleNode, place: Place): void {
    const body = this.open(node, place.source.textOf(node.constantPath), place);
    const superclass = node instanceof Ruby.ClassNode ? node.superclass : null;
    if (isConstant(superclass)) body.owner.superclass = place.source.textOf(superclass);
    else if (superclass && isRecordClass(superclass)) body.owner.members = namesGivenTo(superclass);
    if (node.body) this.read(node.body, { ...place, body, isStatic: false });
  }

  private readConstant(node: Ruby.ConstantWriteNode, place: Place): void {
    const { value } = node;
    if (!isRecordClass(value)) {
      place.body.owner.values.set(node.name, { source: place.source, node: value });
      return define({ ...place, isStatic: false }, node, "value", node.name);
    }
    const body = this.open(node, node.name, place);
    body.owner.members = namesGivenTo(value);
    if (value.block instanceof Ruby.BlockNode && value.block.body) {
      this.read(value.block.body, { ...place, body, isStatic: false });
    }
  }

  private open(node: NonNullable<Body["opening"]>["node"], name: string, place: Place): Body {
    const outer = place.body.owner;
    const path = outer.path && !name.startsWith("::") ? `${outer.path}::${name}` : name;
    let owner = this.owners.find((known) => known.path === path.replace(/^::/, ""));
    if (!owner) {
      owner = new Owner(path.replace(/^::/, ""), node instanceof Ruby.ModuleNode, outer);
      this.owners.push(owner);
    }
    const opening = { source: place.source, node };
    owner.bodies.push(opening);
    const body: Body = { owner, opening, outer: place.body, items: [] };
    place.body.items.push(body);
    this.bodyByNode.set(node, body);
    return body;
  }

  private readMethod(node: Ruby.DefNode, place: Place): void {
    if (node.receiver && !isConstant(node.receiver) && !(node.receiver instanceof Ruby.SelfNode)) {
      return;
    }
    const { source, body } = place;
    const side = body.owner.side(place.isStatic || node.receiver !== null);
    side.methods.set(node.name, { source, node, owner: body.owner });
    define(place, node, "method", node.name);
    if (node.name !== "initialize") return;
    for (const statement of statementsOf(node.body)) {
      if (statement instanceof Ruby.InstanceVariableWriteNode && standsAlone(statement.value)) {
        side.defaults.set(statement.name.slice(1), { source, node: statement });
        define(place, statement, "default", statement.name);
      }
    }
  }

  private readMacro(call: Ruby.CallNode, place: Place): boolean {
    const side = sideAt(place);
    const { owner } = place.body;
    const names = namesGivenTo(call);
    const [first] = argumentsOf(call);
    if (
      call.name === "module_function" ||
      (call.name === "extend" && first instanceof Ruby.SelfNode)
    ) {
      owner.itself.mixins.push(`::${owner.path}`);
      define(place, call, "extend-self");
      return !(first instanceof Ruby.DefNode);
    }
    if (ATTRIBUTES.has(call.name)) {
      for (const name of names) side.attributes.add(name);
    } else if (MIXERS.has(call.name)) {
      const { mixins } = call.name === "extend" ? owner.itself : side;
      mixins.push(...argumentsOf(call).map(place.source.textOf));
    } else if (DELEGATORS.has(call.name)) {
      const options = argumentsOf(call).find((node) => node instanceof Ruby.KeywordHashNode);
      const to = options?.elements[0]?.compactChildNodes()[1];
      const target = literalTextOf(to) ?? names.shift();
      for (const name of target ? names : []) side.delegates.set(name, target!);
    } else if (call.name === "alias_method" && names.length === 2) {
      side.aliases.set(names[0]!, names[1]!);
    } else if (!isCallTo(call, OTHER_MACROS) || names.length === 0) {
      return false;
    }
    define(place, call, "macro", OTHER_MACROS.has(call.name) ? names[0] : undefined);
    return true;
  }
}

function define(place: Place, node: Ruby.Node, kind: Definition["kind"], name?: string): void {
  place.body.items.push({ source: place.source, node, kind, name, isStatic: place.isStatic });
}

function sideAt({ body, isStatic }: Place): Side {
  return body.owner.side(isStatic);
}

function encloses({ location: outer }: Ruby.Node, { location: inner }: Ruby.Node): boolean {
  return (
    outer.startOffset < inner.startOffset && inner.startOffset < outer.startOffset + outer.length
  );
}

function namesGivenTo(call: Ruby.CallNode): string[] {
  return argumentsOf(call).flatMap((argument) => literalTextOf(argument) ?? []);
}

function isRecordClass(node: Ruby.Node): node is Ruby.CallNode {
  if (!(node instanceof Ruby.CallNode) || !isConstant(node.receiver)) return false;
  return ["Struct.new", "Data.define"].includes(`${node.receiver.name}.${node.name}`);
}

/** Whether an expression needs no parameter, no state and no library from outside. */
function standsAlone(value: Ruby.Node): boolean {
  let stands = true;
  Ruby.walk(value, (node) => {
    if (node instanceof Ruby.BlockNode || node instanceof Ruby.LambdaNode) return false;
    const readsState =
      node instanceof Ruby.LocalVariableReadNode || node instanceof Ruby.InstanceVariableReadNode;
    const callsOut =
      node instanceof Ruby.CallNode &&
      (!node.receiver || (isConstant(node.receiver) && !isPureConstant(node.receiver.name ?? "")));
    if (readsState || callsOut) stands = false;
    return stands;
  });
  return stands;
}
