import type { Attempt, PlanRequest } from "../../../../inspect/plan";
import { folderOf, joinPath } from "../../../../project/paths";
import { originOf, type Snippet } from "../../../../source/snippet";
import { ASSIGNED_FIELDS } from "../../instrument/class-fields";
import { readModule } from "../../plan/code/module";
import {
  type Installation,
  offerFor,
  realRunModule,
  SVELTE_RUNES,
  VUE_FUNCTIONS,
} from "../catalog";
import { assignsFields } from "./class-fields";
import { HOST_GLOBALS, type Needs, pageOf } from "./needs";
import { Packages } from "./packages";

const SUPPORT = "js-support.js";
const USES_SUPPORT =
  /__inputs|__host|\b(standIn|instance|linked|holding|inTurn|fail|dom|storage|import)\(/;
/** A match in a comment or a string only makes a file be read for nothing. */
const LOADS = /\b(import|require)\(\s*("(?:[^"\\\n]|\\.)*"|'[^'\\\n]*')/g;
const WORD = /[\w$]+/g;

const MODELS: [isUsed: (name: string) => boolean, note: string][] = [
  [
    (name) => /^(window|document|DOMParser|Option)$/.test(name),
    "The run uses a model of the DOM, not the real one.",
  ],
  [
    (name) => [...VUE_FUNCTIONS, ...SVELTE_RUNES, "vue"].includes(name),
    "The run treats reactive state as plain values, and renders nothing.",
  ],
];

/** Adds to attempts the scripts that serve their imports and globals. It reads each file once. */
export class Equipment {
  private readonly packages: Packages;
  private assignsFields: Promise<boolean> | undefined;

  constructor(private readonly request: PlanRequest) {
    this.packages = new Packages(request.file.path, request.readSource);
  }

  /** A quick test that spares most snippets a second parse. */
  mayUseGlobals({ text }: Snippet): boolean {
    return (text.match(WORD) ?? []).some((word) => HOST_GLOBALS.has(word));
  }

  async hasAll({ lacksName, imports }: Needs): Promise<boolean> {
    if (lacksName) return false;
    for (const [specifier, name] of imports) {
      if (!realRunModule(specifier, name) && !(await this.packages.find(specifier))) return false;
    }
    return true;
  }

  /** `needs` is given for a run that has no stand-ins. */
  async equip(attempt: Attempt, needs?: Needs): Promise<Attempt> {
    const snippet = await this.withClassFields(attempt.snippet);
    const globals = needs?.globals ?? [];
    if (!USES_SUPPORT.test(snippet.text) && globals.length === 0) return { ...attempt, snippet };
    const specifiers = (needs?.imports ?? []).map(([specifier]) => specifier);
    const packages = (needs?.imports ?? []).flatMap((each) =>
      realRunModule(...each) ? [] : each[0],
    );
    const usesUnderscore = globals.includes("_") || snippet.text.includes('__host.global("_")');
    const underscore = usesUnderscore ? await this.packages.underscoreName() : undefined;
    const { installation, notes } = await this.install(snippet, packages, underscore);
    const isModule = readModule(this.request.file).program.sourceType === "module";
    const page = globals.includes("document") && pageOf(this.request.file);
    const hasInputs = attempt.inputs.some(({ origin }) => origin !== "file");
    const calls = [
      Object.keys(installation.roots).length > 0 && `install(${JSON.stringify(installation)})`,
      globals.length > 0 &&
        `offer(${JSON.stringify(globals)}, ${JSON.stringify(this.request.file.path)})`,
      underscore && `useAsUnderscore("${underscore}")`,
      page && `setPage(${JSON.stringify(page)})`,
      hasInputs && /\busing\s/.test(snippet.text) && "excuseResources()",
      isModule && "startAsModule()",
    ].flatMap((call) => (call ? `data:,__host.${call}` : []));
    const used = [...globals, ...specifiers, ...(/\bdom\(/.test(snippet.text) ? ["document"] : [])];
    const models = MODELS.flatMap(([isUsed, note]) => (used.some(isUsed) ? note : []));
    return {
      ...attempt,
      snippet: { ...snippet, support: [SUPPORT, ...calls, ...snippet.support] },
      notes: [...models, ...notes, ...(attempt.notes ?? [])],
    };
  }

  private async install(snippet: Snippet, bound: readonly string[], underscore?: string) {
    const libraries = new Set(underscore ? [underscore] : []);
    const roots: Record<string, string> = {};
    const files: Installation["files"] = {};
    const add = (specifier: string, found: Installation | undefined) => {
      if (!found) return;
      roots[specifier] = Object.values(found.roots)[0]!;
      Object.assign(files, found.files);
    };
    for (const { 1: loader, 2: quoted, index } of snippet.text.matchAll(LOADS)) {
      const specifier = quoted!.slice(1, -1).replace(/\\(.)/g, "$1");
      const library = /^(lodash|underscore)/.exec(offerFor(specifier)?.module ?? "")?.[0];
      if (library) libraries.add(library);
      else if (specifier.endsWith(".json")) {
        const importer = originOf(snippet, { start: index, end: index + 1 })?.path;
        const isRelative = loader === "require" && importer !== undefined;
        const path = isRelative ? joinPath(folderOf(importer), specifier) : specifier;
        add(specifier, await this.packages.findJson(path));
      }
    }
    for (const specifier of bound) add(specifier, await this.packages.find(specifier));
    const notes = [];
    for (const library of libraries) {
      const found = await this.packages.find(library);
      add(library, found);
      if (!found)
        notes.push(
          `The project has no ${library} installed, so the run uses the copy that comes with Iteration Inspector.`,
        );
    }
    return { installation: { roots, files }, notes };
  }

  private async withClassFields(snippet: Snippet): Promise<Snippet> {
    const { file, readSource } = this.request;
    if (!snippet.dialect.startsWith("ts") || !/\bclass\b/.test(snippet.text)) return snippet;
    const isAssigned = await (this.assignsFields ??= assignsFields(file.path, readSource));
    return isAssigned ? { ...snippet, text: snippet.text + ASSIGNED_FIELDS } : snippet;
  }
}
