// Which imports a run can serve with no installed package. The planner and the guest both ask.

export interface Offer {
  /** The name by which the guest loads it. */
  readonly module: string;
  /** The member of it that the specifier means, as `pull` for `lodash/pull`. */
  readonly member?: string;
}

const COLLECTION_LIBRARY =
  /^(lodash|underscore)(?:-es)?(\/fp)?(?:(?:\/modules)?[/.](?!js$)([a-zA-Z]+))?(?:\.js)?$/;
const NODE_MODULES = new Map<string, Offer>([
  ...["assert", "buffer", "events", "path", "timers", "timers/promises", "util"].map(
    (module) => [module, { module }] as const,
  ),
  ["assert/strict", { module: "assert", member: "strict" }],
  ["path/posix", { module: "path" }],
  ["util/types", { module: "util", member: "types" }],
]);
/** The rest of these modules needs the machine, so it is left to stand-ins. */
const PURE_EXPORTS = new Map([
  ["module", ["createRequire"]],
  ["os", ["EOL"]],
  ["perf_hooks", ["performance"]],
  ["process", ["nextTick"]],
  ["url", ["URL", "URLSearchParams"]],
]);

/** `name` is the export that is asked for, or `*` for the whole module. */
export function offerFor(specifier: string, name = "*"): Offer | undefined {
  const [, library, style = "", member] = COLLECTION_LIBRARY.exec(specifier) ?? [];
  if (library) return { module: library + style, member: member === library ? undefined : member };
  const module = specifier.replace(/^node:/, "");
  return PURE_EXPORTS.get(module)?.includes(name) ? { module } : NODE_MODULES.get(module);
}

/** Where inputs are generated, code that uses these gets further with stand-ins for them. */
const REAL_RUN_MODULES = ["process", "querystring", "stream", "stream/promises"];

/** The module that a run with no stand-ins has for a specifier, beyond those of `offerFor`. */
export function realRunModule(specifier: string, name: string): string | undefined {
  if (specifier === "vue") return VUE_FUNCTIONS.some((each) => each === name) ? "vue" : undefined;
  const module = specifier.replace(/^node:/, "");
  const isWhole = PURE_EXPORTS.has(module) && (name === "*" || name === "default");
  return isWhole || REAL_RUN_MODULES.includes(module) ? module : undefined;
}

/** Whether a run has this member of a module, as far as can be told without loading it. */
export function mayHaveMember(specifier: string, member: string): boolean {
  const module = specifier.replace(/^node:/, "");
  return REAL_RUN_MODULES.includes(module) || (PURE_EXPORTS.get(module)?.includes(member) ?? true);
}

export const NODE_GLOBALS = [
  "process",
  "Buffer",
  "TextEncoder",
  "TextDecoder",
  "__dirname",
  "__filename",
] as const;

/** Vue's functions, which Nuxt also gives as globals. */
export const VUE_FUNCTIONS = [
  ...["ref", "shallowRef", "reactive", "shallowReactive", "readonly", "computed", "unref"],
  ...["markRaw", "toRaw", "defineComponent", "onMounted", "nextTick"],
] as const;

export const SVELTE_RUNES = ["$state", "$derived"] as const;

/** A browser's globals, as far as the DOM's model has them. */
export const PAGE_GLOBALS = [
  ...["window", "document", "localStorage", "sessionStorage", "DOMParser", "Option", "NodeFilter"],
  ...["Node", "Element", "Text", "Comment", "Document", "DocumentFragment", "HTMLElement"],
  ...["NodeList", "HTMLCollection", "Event", "CustomEvent", "EventTarget", "AbortController"],
  ...["MouseEvent", "KeyboardEvent"],
] as const;

/** The files of installed packages and the JSON files that a run may load. */
export interface Installation {
  /** The path of the file that each specifier in the program means. */
  readonly roots: Readonly<Record<string, string>>;
  readonly files: Readonly<Record<string, InstalledFile>>;
}

export interface InstalledFile {
  /** CommonJS, or JSON if the path says so. */
  readonly text: string;
  /** The paths of the files that it requires, by specifier. */
  readonly links: Readonly<Record<string, string>>;
}
