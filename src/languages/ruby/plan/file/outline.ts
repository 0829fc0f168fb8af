import * as Ruby from "../../syntax/tree";
import { words } from "../words";
import {
  argumentsOf,
  findAll,
  isCallTo,
  isConstant,
  isNamespace,
  literalTextOf,
  type Located,
  type Source,
} from "./source";

/** A statement that defines something and has no other effect. */
export interface Definition extends Located {
  /** `default`: an assignment out of `initialize`. `extend-self` stands for `module_function`. */
  readonly kind: "method" | "value" | "macro" | "default" | "extend-self";
  /** It is needed where this name is mentioned; always, if there is none. */
  readonly name?: string;
  readonly isStatic: boolean;
}

/** A class or module of the user's, over all the places that open it. */
export interface Owner {
  /** Such as `Shop::Cart`; empty for the top level. */
  readonly path: string;
  readonly name: string;
  readonly isModule: boolean;
  /** The names of its constants and class variables. */
  readonly values: Set<string>;
  readonly bodies: Located[];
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

const MACROS = words(
  "attr attr_reader attr_writer attr_accessor def_delegators def_delegator delegate include extend prepend",
);
const NAMING_MACROS = words("alias_method define_method");

/**
 * What the files define, apart from whatever else they do. A `def` counts wherever it stands
 * (`private def`, `included do`, under an `if`), since the macros around it may not be at hand.
 */
export class Outline {
  readonly top: Body = { owner: ownerAt("", false), items: [] };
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

  private read(node: Ruby.Node, place: Place): void {
    if (isNamespace(node)) return this.readNamespace(node, place);
    if (node instanceof Ruby.DefNode) return this.readMethod(node, place);
    if (node instanceof Ruby.ConstantWriteNode) return this.readConstant(node, place);
    const isInClass = place.body !== this.top;
    if (node instanceof Ruby.CallNode && !node.receiver && this.readMacro(node, place)) return;
    if (node instanceof Ruby.AliasMethodNode)
      return define(place, node, "macro", literalTextOf(node.newName));
    if (node instanceof Ruby.ClassVariableWriteNode && isInClass) {
      place.body.owner.values.add(node.name);
      return define(place, node, "value", node.name);
    }
    if (node instanceof Ruby.InstanceVariableWriteNode && isInClass) {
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
    if (node.body) this.read(node.body, { ...place, body, isStatic: false });
  }

  private readConstant(node: Ruby.ConstantWriteNode, place: Place): void {
    const { value } = node;
    if (!isRecordClass(value)) {
      place.body.owner.values.add(node.name);
      return define({ ...place, isStatic: false }, node, "value", node.name);
    }
    const body = this.open(node, node.name, place);
    if (value.block instanceof Ruby.BlockNode && value.block.body) {
      this.read(value.block.body, { ...place, body, isStatic: false });
    }
  }

  private open(node: NonNullable<Body["opening"]>["node"], name: string, place: Place): Body {
    const outer = place.body.owner;
    const path = outer.path && !name.startsWith("::") ? `${outer.path}::${name}` : name;
    let owner = this.owners.find((known) => known.path === path.replace(/^::/, ""));
    if (!owner) {
      owner = ownerAt(path.replace(/^::/, ""), node instanceof Ruby.ModuleNode);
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
    define(place, node, "method", node.name);
    if (node.name !== "initialize") return;
    Ruby.walk(node, (part) => {
      if (part instanceof Ruby.InstanceVariableWriteNode && standsAlone(part.value))
        define(place, part, "default", part.name);
      return !isClosure(part);
    });
  }

  private readMacro(call: Ruby.CallNode, place: Place): boolean {
    const [first] = argumentsOf(call);
    if (
      call.name === "module_function" ||
      (call.name === "extend" && first instanceof Ruby.SelfNode)
    ) {
      define(place, call, "extend-self");
      return !(first instanceof Ruby.DefNode);
    }
    const name = isCallTo(call, NAMING_MACROS) ? literalTextOf(first) : undefined;
    if (!name && !isCallTo(call, MACROS)) return false;
    define(place, call, "macro", name);
    return true;
  }
}

function ownerAt(path: string, isModule: boolean): Owner {
  return { path, name: path.split("::").at(-1)!, isModule, values: new Set(), bodies: [] };
}

function define(place: Place, node: Ruby.Node, kind: Definition["kind"], name?: string): void {
  place.body.items.push({ source: place.source, node, kind, name, isStatic: place.isStatic });
}

function encloses({ location: outer }: Ruby.Node, { location: inner }: Ruby.Node): boolean {
  return (
    outer.startOffset < inner.startOffset && inner.startOffset < outer.startOffset + outer.length
  );
}

function isRecordClass(node: Ruby.Node): node is Ruby.CallNode {
  if (!(node instanceof Ruby.CallNode) || !isConstant(node.receiver)) return false;
  return ["Struct.new", "Data.define"].includes(`${node.receiver.name}.${node.name}`);
}

function isClosure(node: Ruby.Node): boolean {
  return node instanceof Ruby.BlockNode || node instanceof Ruby.LambdaNode;
}

/** Whether an expression needs none of its method's arguments, and is no call of another method. */
function standsAlone(value: Ruby.Node): boolean {
  let stands = !(value instanceof Ruby.CallNode && !value.receiver && !value.block);
  Ruby.walk(value, (node) => {
    stands &&= !/^(LocalVariableRead|Yield|Super|ForwardingSuper)Node$/.test(node.constructor.name);
    return stands && !isClosure(node);
  });
  return stands;
}
