import { type Binding, isBuiltIn } from "../code/bindings";
import { isEngineGlobal } from "../code/models";
import type { Workspace } from "../code/workspace";
import { identifierFrom } from "../print/text";

/** The support's functions, which the expression of any input may call. */
const HELPERS = new Set([
  "standIn",
  "instance",
  "linked",
  "holding",
  "inTurn",
  "fail",
  "dom",
  "storage",
]);

/**
 * A snippet puts definitions from several files and scopes side by side. Each keeps its own name
 * unless that is taken; the top of the inspected file has the first claim.
 */
export class Names {
  private readonly names = new Map<Binding, string>();
  private readonly bindings = new Map<string, Binding>();

  constructor(private readonly workspace: Workspace) {}

  of(binding: Binding): string {
    if (isEngineGlobal(binding)) return binding.name;
    const known = this.names.get(binding);
    if (known) return known;
    const base = identifierFrom(binding.name);
    const isFree = (name: string) =>
      !HELPERS.has(name) && (this.bindingNamed(name) ?? binding) === binding;
    const hidesGlobal = isBuiltIn(base) && !this.workspace.main.topLevel.has(base);
    let name = hidesGlobal ? `${base}$1` : base;
    for (let count = 2; !isFree(name); count++) name = `${base}$${count}`;
    this.names.set(binding, name);
    this.bindings.set(name, binding);
    return name;
  }

  /** An input may name a class before the file that the inspected one imports it from is loaded. */
  ofClass(binding: Binding): string {
    const { name } = binding;
    const isImported = !this.bindings.has(name) && this.bindingNamed(name)?.kind === "external";
    if (isImported && !this.names.has(binding)) {
      this.names.set(binding, name);
      this.bindings.set(name, binding);
    }
    return this.of(binding);
  }

  /** What a name means in an input's expression. */
  bindingNamed(name: string): Binding | undefined {
    if (HELPERS.has(name)) return undefined;
    return this.bindings.get(name) ?? this.workspace.bindingNamed(this.workspace.main, name);
  }

  isTaken(name: string): boolean {
    return HELPERS.has(name) || this.bindings.has(name) || this.workspace.main.topLevel.has(name);
  }
}
