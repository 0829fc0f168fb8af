// Finds what a specifier means: the project's installed copy first, then what ships with the product.
import { type Installation, offerFor, realRunModule } from "../catalog";
import { type Callable, type Fields, probe } from "../probe";
import { standIn } from "../stand-in";
import { traceCollectionLibrary } from "./collection-library";
import { cannotFind, evaluate, InstalledFiles } from "./commonjs";
import { vue } from "./frameworks";
import { mayHaveGaps, missingOnceUsed, withGaps } from "./missing";
import { type Loader, NODE_MODULES, utilForAssert } from "./node-modules";
import { createProcess, processForLibraries } from "./process";

let roots: Installation["roots"] = {};
let installed: InstalledFiles;
const libraries: Record<string, Fields> = Object.create(null);
const modules: Record<string, Fields> = Object.create(null);

export function install(installation: Installation): void {
  roots = installation.roots;
  installed = new InstalledFiles(installation.files, requireForLibrary, () => ({
    process: processForLibraries,
  }));
}

export function bundled(name: string, scope: Fields = {}): Fields {
  return (libraries[name] ??= evaluate(probe.readLibrary(name), requireForBundled, {
    process: processForLibraries,
    ...scope,
  }) as Fields);
}

function requireForBundled(specifier: string): unknown {
  if (specifier === "util/") return utilForAssert(loader);
  if (specifier === "process/") return processForLibraries;
  if (specifier === "abort-controller") return bundled("dom");
  return offerFor(specifier) ? moduleNamed(specifier) : bundled(specifier);
}

export function moduleNamed(name: string): Fields {
  return (modules[name] ??= probe.untraced(() => createModule(name)));
}

/** Gives a stand-in for a module that the run does not have. */
export function require(specifier: string): unknown {
  const isAtHand = offerFor(specifier) || Object.hasOwn(roots, specifier);
  return isAtHand ? importFrom(specifier, "*") : standIn(specifier);
}

/** Libraries try for optional modules, and must learn that one is absent. */
function requireForLibrary(specifier: string): unknown {
  const isAtHand = offerFor(specifier) || realRunModule(specifier, "*");
  return isAtHand ? importFrom(specifier, "*") : cannotFind(specifier);
}

const loader: Loader = { bundled, module: moduleNamed, require };

function createModule(name: string): Fields {
  if (name === "vue") return vue;
  if (name === "process") return createProcess() as Fields;
  if (name === "lodash/fp") {
    const lodash = (moduleNamed("lodash").runInContext as Callable)();
    traceCollectionLibrary(lodash as never, true);
    return (bundled("lodash-fp") as unknown as Callable)(lodash, lodash) as Fields;
  }
  if (name !== "lodash" && name !== "underscore")
    return withGaps(name, NODE_MODULES[name]!(loader));
  const isInstalled = Object.hasOwn(roots, name);
  const library = isInstalled ? (installed.load(roots[name]!) as Fields) : bundled(name);
  traceCollectionLibrary(library as never, name === "lodash");
  // The project may use a version that has what this one lacks.
  return isInstalled ? library : withGaps("_", library);
}

export function canImport(specifier: string, name: string): boolean {
  return !!realRunModule(specifier, name) || Object.hasOwn(roots, specifier);
}

/** `name` is an export's, `default`, or `*` for the whole module. */
export function importFrom(specifier: string, name: string): unknown {
  const other = realRunModule(specifier, name);
  const offer = offerFor(specifier, name) ?? (other ? { module: other } : undefined);
  const module = offer ? moduleNamed(offer.module) : (installed.load(roots[specifier]!) as Fields);
  const whole = offer?.member ? exportOf(module, offer.module, offer.member) : module;
  if (name === "*") return whole;
  if (name === "default") return !offer && module?.__esModule ? module.default : whole;
  return exportOf(whole as Fields, specifier, name);
}

function exportOf(module: Fields, label: string, name: string): unknown {
  if (name in module) return module[name];
  // The package `lodash.clonedeep` has the function `cloneDeep`.
  const spelt = probe.untraced(() => Object.keys(module).find((key) => key.toLowerCase() === name));
  if (spelt && label === "lodash") return module[spelt];
  return mayHaveGaps(module) ? missingOnceUsed(`${label}.${name}`) : undefined;
}
