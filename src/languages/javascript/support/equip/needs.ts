// What a snippet expects of its host, and whether a run can give it that without making data up.
import type { AnyNode } from "acorn";
import type { SourceFile } from "../../../../source/file";
import { ParseError } from "../../../../source/parse-error";
import type { Snippet } from "../../../../source/snippet";
import { isBuiltIn } from "../../plan/code/bindings";
import { parseScript } from "../../syntax/parse";
import { analyzeScopes } from "../../syntax/scope";
import { memberName, parentsOf, walk } from "../../syntax/tree";
import { mayHaveMember, NODE_GLOBALS, PAGE_GLOBALS, SVELTE_RUNES, VUE_FUNCTIONS } from "../catalog";

export interface Needs {
  /** The undeclared names that the host can define. */
  readonly globals: readonly string[];
  /** The imports that the snippet leaves to the host, as specifier and export. */
  readonly imports: readonly (readonly [specifier: string, name: string])[];
  /** It uses a name that only an input or a stand-in can define. */
  readonly lacksName: boolean;
  readonly prints: boolean;
}

export const HOST_GLOBALS = new Set<string>([
  ...PAGE_GLOBALS,
  ...VUE_FUNCTIONS,
  ...SVELTE_RUNES,
  ...NODE_GLOBALS,
  "_",
]);
const SUPPORT_GLOBALS =
  /^(__host|__inputs|standIn|instance|linked|holding|inTurn|fail|dom|storage)$/;
const WINDOW_MEMBER = /^(\w+EventListener|dispatchEvent|onload)$/;
const ELEMENT_CLASS = /^HTML\w*Element$/;

/** Each takes the chains of members that follow a global, such as `body.append`, in source order. */
const WORKS_WHEN_BLANK: Record<string, (uses: readonly string[]) => boolean> = {
  document: (uses) =>
    writesFirst(
      uses,
      /^(body|documentElement)\.(innerHTML|append|prepend|insert|replaceChildren)/,
      /(^|\.)(getElement|querySelector)|^(forms|images|links|cookie|styleSheets|scripts)\b/,
    ),
  localStorage: fillsStorage,
  sessionStorage: fillsStorage,
  // A loop over the arguments themselves would find only the two that every program has.
  process: (uses) =>
    !uses.some((use) => /^(stdin|argv(\.(?!slice|includes|indexOf)\w+)?$|$)/.test(use)),
  window: (uses) =>
    uses
      .map((use) => use.split(".")[0]!)
      .every((name) => isBuiltIn(name) || HOST_GLOBALS.has(name) || WINDOW_MEMBER.test(name)),
};

/** The model cannot list its keys to `for…in` or `Object.keys`, which take the storage itself. */
function fillsStorage(uses: readonly string[]): boolean {
  return !uses.includes("") && writesFirst(uses, /^setItem$/, /^(?!clear$)/);
}

/** A program that searches a page which it has not filled expects somebody else's content. */
function writesFirst(uses: readonly string[], write: RegExp, read: RegExp): boolean {
  const first = uses.find((use) => write.test(use) || read.test(use));
  return first === undefined || write.test(first);
}

/** The markup of the HTML file that a script stands in. */
export function pageOf({ embedded }: SourceFile): string | undefined {
  return embedded?.format === "html" ? embedded.text : undefined;
}

/** Nothing for a snippet that does not parse, whose run will say so. */
export function needsOf({ text, dialect }: Snippet, file: SourceFile): Needs | undefined {
  try {
    return readNeeds(parseScript(text, dialect).program, pageOf(file) !== undefined);
  } catch (error) {
    if (error instanceof ParseError || error instanceof RangeError) return undefined;
    throw error;
  }
}

function readNeeds(program: ReturnType<typeof parseScript>["program"], hasPage: boolean): Needs {
  const parents = parentsOf(program);
  const uses = new Map<string, string[]>();
  const note = (name: string, chain: string | undefined) => {
    if (!uses.has(name)) uses.set(name, []);
    if (chain !== undefined) uses.get(name)!.push(chain);
  };
  const assigned = new Set<string>();
  for (const node of analyzeScopes(program).unresolved.toSorted((a, b) => a.start - b.start)) {
    const { name } = node as { name: string };
    const parent = parents.get(node);
    if (parent?.type === "AssignmentExpression" && parent.left === node) assigned.add(name);
    const isTested = parent?.type === "UnaryExpression" && parent.operator === "typeof";
    const chain = chainAfter(node, parents);
    note(name, isTested ? undefined : chain);
    const [member = "", ...rest] = chain.split(".");
    if (/^(window|globalThis)$/.test(name) && HOST_GLOBALS.has(member))
      note(member, rest.join("."));
  }
  const bound = boundImports(program);
  const isOffered = (name: string) =>
    (HOST_GLOBALS.has(name) || ELEMENT_CLASS.test(name)) &&
    ((hasPage && name === "document") || (WORKS_WHEN_BLANK[name]?.(uses.get(name)!) ?? true));
  const names = [...uses.keys()].filter(
    (name) => !isBuiltIn(name) && !SUPPORT_GLOBALS.test(name) && !bound.has(name),
  );
  const isServed = ([local, [specifier, name]]: [string, readonly [string, string]]) => {
    const prefix = name === "*" || name === "default" ? [] : [name];
    const chains = (uses.get(local) ?? []).map((use) => [...prefix, use].filter(Boolean).join("."));
    return /^(node:)?process$/.test(specifier)
      ? WORKS_WHEN_BLANK.process!(chains)
      : chains.every((chain) => mayHaveMember(specifier, chain.split(".")[0]!));
  };
  // Code that only asks whether there is a `window` is told that there is none.
  const used = names.filter((name) => uses.get(name)!.length > 0 && !assigned.has(name));
  return {
    globals: used.filter(isOffered),
    imports: [...bound.values()],
    lacksName: !used.every(isOffered) || ![...bound].every(isServed),
    prints: uses.has("console") || !!uses.get("process")?.includes("stdout.write"),
  };
}

function chainAfter(node: AnyNode, parents: ReadonlyMap<AnyNode, AnyNode>): string {
  const members = [];
  for (let at = node, up = parents.get(at); up?.type === "MemberExpression" && up.object === at;) {
    members.push(memberName(up) ?? "");
    up = parents.get((at = up));
  }
  return members.join(".");
}

/** The snippet's `__host.bind(local, specifier, name)` calls, by the local name. */
function boundImports(program: AnyNode): Map<string, readonly [string, string]> {
  const bound = new Map<string, readonly [string, string]>();
  walk(program, (node) => {
    if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return;
    const { object } = node.callee;
    if (!("name" in object) || object.name !== "__host" || memberName(node.callee) !== "bind")
      return;
    const [local, specifier, name] = node.arguments.map(
      (each) => (each as { value: string }).value,
    );
    bound.set(local!, [specifier!, name!]);
  });
  return bound;
}
