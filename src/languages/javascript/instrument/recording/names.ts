import type { AnyNode, MemberExpression } from "acorn";
import { contains, type Span } from "../../../../source/file";
import type { Named } from "../../../recording/actions";
import { memberName, unwrap } from "../../syntax/tree";
import type { Binding } from "../bindings";
import type { Source } from "../source";

/** The variables and fields that one loop mentions. */
export class Names {
  private readonly known = new Map<string, Named>();

  /** `scopeOf` tells the scope of a variable that is declared at a node. */
  constructor(
    private readonly source: Source,
    private readonly loop: AnyNode,
    private readonly rounds: readonly Span[],
    private readonly scopeOf: (declared: AnyNode) => Named["scope"],
  ) {}

  of(expression: AnyNode | undefined): Named | undefined {
    const node = expression && unwrap(expression);
    if (node?.type !== "Identifier" && node?.type !== "MemberExpression") return undefined;
    const path = this.source.pathOf(node);
    if (path === undefined || this.known.has(path)) return this.known.get(path ?? "");
    const named = node.type === "Identifier" ? this.variable(node) : this.field(node);
    if (named) this.known.set(path, named);
    return named;
  }

  private variable(node: AnyNode & { name: string }): Named | undefined {
    const { source } = this;
    const binding = source.variableOf(node);
    if (!binding) return undefined;
    const { name } = node;
    const declared = binding.identifiers[0] as AnyNode | undefined;
    const kind = declared && declarationKindOf(source, declared);
    const isHoisted =
      kind === "var" && source.functionOf(declared!) === source.functionOf(this.loop);
    const writes = source.writesOf(binding);
    const isShared = writes.some(
      ({ at }) =>
        at !== declared &&
        !contains(this.loop, at) &&
        source.functionOf(at) !== source.functionOf(this.loop),
    );
    return {
      name,
      // An undeclared name may be an accessor of the global object.
      code: declared || name === "arguments" ? name : `__iiField(globalThis, "${name}")`,
      scope: !declared || isHoisted ? "outer" : this.scopeOf(declared),
      isConstant: kind === "const",
      isShared,
      isInHead: !!declared && !isHoisted && contains(this.loop, declared),
    };
  }

  /** `this.count`, or `stats.count` where `stats` is one object in all the rounds. */
  private field(node: MemberExpression): Named | undefined {
    const { source } = this;
    const object = unwrap(node.object);
    const key = node.computed ? undefined : memberName(node);
    const owner = object.type === "Identifier" ? this.of(object) : undefined;
    const isSteady = owner?.scope === "outer" && !this.isAssigned(source.variableOf(object)!);
    if (key === undefined || key === "length" || !(isSteady || object.type === "ThisExpression"))
      return undefined;
    const holder = owner?.code ?? "this";
    const name = `${owner?.name ?? "this"}.${key}`;
    if (!key.startsWith("#"))
      return { name, code: `__iiField(${holder}, "${key}")`, scope: "outer", isShared: true };
    const members = source.closest(this.loop, (each) => each.type === "ClassBody")?.body ?? [];
    const isData = members.some(
      (each) => each.type === "PropertyDefinition" && source.excerpt(each.key) === key,
    );
    return isData ? { name, code: `${holder}.${key}`, scope: "outer", isShared: true } : undefined;
  }

  private isAssigned(binding: Binding): boolean {
    return this.source
      .writesOf(binding)
      .some(({ at }) => this.rounds.some((part) => contains(part, at)));
  }
}

function declarationKindOf(source: Source, declared: AnyNode): string | undefined {
  for (const ancestor of source.ancestorsOf(declared)) {
    if (ancestor.type === "VariableDeclaration") return ancestor.kind;
    if (!/Pattern$|^(Property|RestElement|VariableDeclarator)$/.test(ancestor.type)) break;
  }
  return undefined;
}
