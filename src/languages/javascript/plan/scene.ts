// Ties the search, which speaks of the IR, to an excerpt of the syntax tree.
import type { AnyNode } from "acorn";
import type { Datum, Path } from "../../../inputs/datum";
import {
  type Assembled,
  type AssemblyOptions,
  type PlannedInput,
  type Scene,
  SET_UP,
} from "../../../inputs/scene";
import type { Input } from "../../../inspect/plan";
import type { Class, Code } from "../../../ir/code";
import * as ir from "../../../ir/module";
import type { Variable } from "../../../ir/scope";
import { contains } from "../../../source/file";
import { wholeFile } from "../../../source/snippet";
import { isFunction } from "../syntax/tree";
import { Assembly, type PlacedInput, type Target } from "./assemble";
import { ALL_ARGUMENTS, parameterBindings } from "./assemble/arguments";
import { includeBody } from "./assemble/entry";
import { Names } from "./assemble/names";
import { forgetContents } from "./assemble/references";
import { Slice } from "./assemble/slice";
import { type Binding, declarationsOf } from "./code/bindings";
import { modelOf } from "./code/models";
import { ancestorsOf, findAll, parentOf, readModule, textOf, variableOf } from "./code/module";
import { keyName } from "./code/typescript";
import { type Excerpt, isInBody, isLifted, lacksDefinition } from "./excerpt";
import { Printer } from "./print";
import { literalText } from "./print/text";

/** How many files deep imports are followed. */
const MAX_IMPORT_DEPTH = 6;

export class ScriptScene implements Scene {
  readonly entry: Scene["entry"];
  readonly leavesOut: boolean;
  readonly follows: Scene["follows"];
  private readonly names: Names;
  private readonly printer: Printer;

  private constructor(
    private readonly excerpt: Excerpt,
    /** The names that the code takes from outside itself. */
    private readonly needed: readonly Binding[],
    /** The excerpt is a whole file that imports nothing. */
    private readonly isComplete: boolean,
  ) {
    const { extent, focus, body, replacesData, workspace, substitute } = excerpt;
    this.leavesOut = extent === "loop" || extent === "isolated";
    this.follows = substitute && ((previous) => !previous?.visits);
    this.names = new Names(workspace);
    this.printer = new Printer({
      root: (root) => this.rootText(root),
      class: (cls) => this.className(cls),
      local: (name) => (this.names.isTaken(name) ? `${name}_` : name),
    });
    this.entry = {
      focus: { start: focus.start, end: focus.end },
      body,
      callsBody: extent === "function",
      isProgram: extent === "program",
      replacesData,
      substitute,
      sourceOf: (variable, code) => this.sourceOf(variable, code),
      isLifted: (_, code) => {
        const declarator =
          extent === "function" &&
          nodesAround(code).findLast(({ type }) => type === "VariableDeclarator");
        return !!declarator && isLifted(excerpt, declarator);
      },
    };
  }

  /** Loads the files that the excerpt needs. */
  static async open(excerpt: Excerpt, isComplete = false): Promise<ScriptScene> {
    const { bindings } = await withImports(excerpt, () => {
      const slice = new Slice(excerpt);
      includeBody(excerpt, slice);
      return slice;
    });
    return new ScriptScene(excerpt, [...parameterBindings(excerpt), ...bindings], isComplete);
  }

  nameOf(site: Path): string | undefined {
    const target = this.targetAt(site);
    if (!target || target === SET_UP) return undefined;
    if (site.root.from === "expression") return this.substituteName;
    return "literal" in target
      ? nameOfLiteral(target.literal)
      : [this.inputName(target.binding), ...target.path].join(".");
  }

  takes(name: string): boolean {
    return !!this.targetNamed(name);
  }

  print(datum: Datum, _isMember?: boolean, name?: string): string {
    return this.printer.print(datum, name);
  }

  async assemble(
    planned: readonly PlannedInput[],
    { isAsIs }: AssemblyOptions,
  ): Promise<Assembled> {
    const { excerpt, names } = this;
    const placed = planned.flatMap((input): PlacedInput[] => {
      const target = input.site ? this.targetAt(input.site) : this.targetNamed(input.name);
      return target ? [{ ...input, target }] : [];
    });
    if (isAsIs && this.isComplete)
      return { snippet: wholeFile(excerpt.workspace.main.file), inputs: placed };
    const assembly = await withImports(
      excerpt,
      () => new Assembly(excerpt, names, placed, !isAsIs),
    );
    const unlisted = excerpt.extent === "program" ? assembly.unlistedStandIns : [];
    const standIns = unlisted.map(({ name }): Input => ({
      name,
      value: `standIn(${literalText(name)})`,
      origin: "stand-in",
    }));
    return { snippet: assembly.build(), inputs: [...placed, ...standIns] };
  }

  private get substituteName(): string | undefined {
    const { substitute } = this.excerpt;
    return substitute && textOf(substitute).replace(/\s+/g, " ").replaceAll(" .", ".");
  }

  private bindingAt(variable: Variable, code: Code): Binding | undefined {
    const { workspace } = this.excerpt;
    if (variable.name === "arguments")
      return this.needed.find((each) => each === workspace.global(ALL_ARGUMENTS));
    const identifier = readModule(ir.moduleOf(code).file).identifiers.get(code.start);
    return identifier && keyName(identifier) === variable.name
      ? workspace.bindingOf(identifier)
      : undefined;
  }

  private sourceOf(variable: Variable, code: Code): ReturnType<Scene["entry"]["sourceOf"]> {
    const { excerpt } = this;
    const binding = this.bindingAt(variable, code);
    if (!binding) return variable.writes.length > 0 ? "definition" : "provided";
    if (binding === excerpt.receiver?.binding) return "self";
    if (modelOf(binding)) return "provided";
    if (binding.kind === "module") return "definition";
    const isOwn = excerpt.extent === "program" && binding.kind === "variable";
    const isTakenOut = declarationsOf(binding).some(
      (node) => isLifted(excerpt, node) && node.type === "VariableDeclarator",
    );
    return isTakenOut || (!isOwn && lacksDefinition(excerpt, binding)) ? "input" : "definition";
  }

  private targetAt({ root, steps }: Path): Target | undefined {
    const { receiver, extent, substitute } = this.excerpt;
    if (root.from === "expression") return substitute && { literal: substitute };
    if (root.from === "literal") {
      const literal = nodesAround(root.code).findLast((node) => node.type.endsWith("Expression"));
      return literal && { literal };
    }
    const binding =
      root.from === "variable"
        ? this.bindingAt(root.variable, root.code)
        : root.from === "self"
          ? receiver?.binding
          : undefined;
    const path = steps.flatMap((step) => (step.by === "field" ? step.name : []));
    // The inputs are put in place ahead of the program, and so ahead of its own variables.
    const isLate =
      extent === "program" &&
      !!binding &&
      declarationsOf(binding).some((node) => isInBody(this.excerpt, node));
    return binding && !isLate && path.length === steps.length ? { binding, path } : undefined;
  }

  private targetNamed(name: string): Target | undefined {
    const { extent, workspace, substitute } = this.excerpt;
    if (substitute && name === this.substituteName) return { literal: substitute };
    if (name === SET_UP) return extent === "program" ? undefined : SET_UP;
    const declarator = workspace.main.topLevel.get(name)?.defs[0]?.node as AnyNode | undefined;
    const isOwn =
      extent === "program" &&
      declarator?.type === "VariableDeclarator" &&
      isInBody(this.excerpt, declarator);
    if (isOwn)
      return declarator.init && declarator.id.type === "Identifier"
        ? { literal: declarator.init }
        : undefined;
    const [local] = this.excerpt.body.flatMap((node) =>
      findAll(node, (each) => each.type === "ArrayExpression" && nameOfLiteral(each) === name),
    );
    if (local) return { literal: local };
    const [first, ...path] = name.split(".");
    const isInPlace = (binding: Binding) =>
      extent !== "function" && declarationsOf(binding).some((node) => isInBody(this.excerpt, node));
    const binding = this.needed.find((each) => this.inputName(each) === first && !isInPlace(each));
    return binding && { binding, path };
  }

  private inputName(binding: Binding): string {
    return binding === this.excerpt.receiver?.binding && binding.kind !== "variable"
      ? "this"
      : binding.name;
  }

  private rootText(root: Path["root"]): string {
    const binding =
      root.from === "variable"
        ? this.bindingAt(root.variable, root.code)
        : this.excerpt.receiver?.binding;
    if (!binding) return root.from === "variable" ? root.variable.name : "undefined";
    return this.inputName(binding) === "this" ? "this" : this.names.of(binding);
  }

  /** Nothing for a class that has no name of its own, or is the language's. */
  private className({ name, scope, declaration, methods, instances }: Class): string | undefined {
    if (!name || instances) return undefined;
    const module = readModule(scope.module!.file);
    const near = declaration ?? [...methods.values()][0] ?? module.program;
    const named = [...module.identifiers.values()].filter((node) => keyName(node) === name);
    const [identifier] = named.sort(
      (a, b) => Math.abs(a.start - near.start) - Math.abs(b.start - near.start),
    );
    const path = [...module.constructors.keys()].find((one) => one.endsWith(`.${name}`));
    const binding = path
      ? this.excerpt.workspace.constructorAt(path)
      : identifier && this.excerpt.workspace.bindingOf(identifier);
    return binding && binding.kind !== "external" ? this.names.ofClass(binding) : undefined;
  }
}

/** Runs `read` again each time that it has asked for files which were not loaded. */
async function withImports<T>(excerpt: Excerpt, read: () => T): Promise<T> {
  for (let depth = 0; ; depth++) {
    forgetContents(excerpt);
    const result = read();
    if (depth === MAX_IMPORT_DEPTH || !(await excerpt.workspace.loadWanted())) return result;
  }
}

/** The syntax that holds a node of the IR, outermost first. */
function nodesAround(code: Code): AnyNode[] {
  const { program, identifiers } = readModule(ir.moduleOf(code).file);
  const name = code.kind === "name" && identifiers.get(code.start);
  return name ? ancestorsOf(name).reverse() : findAll(program, (node) => contains(node, code));
}

function nameOfLiteral(node: AnyNode): string | undefined {
  const parent = parentOf(node);
  switch (parent?.type) {
    case "VariableDeclarator":
      return keyName(parent.id);
    case "AssignmentExpression":
      return textOf(parent.left);
    case "PropertyDefinition":
      return `this.${keyName(parent.key)}`;
    case "Property":
      return [nameOfLiteral(parentOf(parent)!), keyName(parent.key)].filter(Boolean).join(".");
    case "CallExpression":
      return nameOfArgument(node, parent);
    default:
      return parent?.type.startsWith("TS") ? nameOfLiteral(parent) : undefined;
  }
}

/** A literal that is handed straight to a function goes by that function's parameter. */
function nameOfArgument(
  node: AnyNode,
  { callee, arguments: args }: AnyNode & { type: "CallExpression" },
): string | undefined {
  const declaration = variableOf(callee)?.defs[0]?.node as AnyNode | undefined;
  const fn = declaration?.type === "VariableDeclarator" ? declaration.init : declaration;
  const parameter = fn && isFunction(fn) ? fn.params[args.indexOf(node as never)] : undefined;
  return parameter ? keyName(parameter) : undefined;
}
