// `__host`: the packages, Node's modules and the globals that a program expects of where it runs.
import { offerFor } from "../catalog";
import { type Callable, type Fields, probe, provide } from "../probe";
import { runes, vue } from "./frameworks";
import { bundled, canImport, importFrom, install, moduleNamed, require } from "./modules";
import { completeProcess } from "./process";
import { TextDecoder, TextEncoder } from "./text-coding";

// `require.main === module` holds, since the inspected file is the one being run.
Object.defineProperty(require, "main", { get: () => Reflect.get(globalThis, "module") as unknown });

let underscoreName = "lodash";
let filePath = "";

function globalNamed(name: string): unknown {
  if (name === "_") return moduleNamed(underscoreName);
  if (name === "require") return require;
  if (name === "__filename") return (moduleNamed("path").resolve as Callable)(filePath);
  if (name === "__dirname") return (moduleNamed("path").resolve as Callable)(filePath, "..");
  if (name === "process") return moduleNamed("process");
  if (name === "Buffer") return moduleNamed("buffer").Buffer;
  const known: Fields = { ...vue, ...runes, TextEncoder, TextDecoder };
  return Object.hasOwn(known, name) ? known[name] : (bundled("dom").pageGlobal as Callable)(name);
}

/** A global that is loaded when it is first read. */
function provideLazily(name: string, load: () => unknown): void {
  const set = (value: unknown) => provide({ [name]: value });
  const get = () => {
    const value = load();
    set(value);
    return value;
  };
  Object.defineProperty(globalThis, name, { get, set, configurable: true });
}

provide({
  __host: {
    install,
    import: importFrom,
    global: globalNamed,
    /** The source of an ES module that exports a library, or nothing if the run lacks it. */
    moduleText(specifier: string): string | undefined {
      if (!offerFor(specifier)) return undefined;
      const whole = `__host.import(${JSON.stringify(specifier)}, "*")`;
      const names = Object.keys(importFrom(specifier, "*") as object);
      const exported = probe.untraced(() => names.filter((name) => /^(?!default$)\w+$/.test(name)));
      return `const all = ${whole}; export default all; export const { ${exported.join()} } = all;`;
    },
    completeProcess,
    excuseResources() {
      Object.assign(Object(Reflect.get(globalThis, "__iiDisposableStack")), { isLenient: true });
    },
    setPage: (markup: string) => (bundled("dom").setPage as Callable)(markup),
    startAsModule: () => probe.startAsModule(),
    /** Says which library the global `_` is. */
    useAsUnderscore: (name: string) => void (underscoreName = name),
    /** Defines globals that are otherwise left to inputs and stand-ins. */
    offer(names: readonly string[], path: string) {
      filePath = path;
      for (const name of names) provideLazily(name, () => globalNamed(name));
    },
    /** Defines an imported name if the run has its module, and otherwise leaves it undefined. */
    bind(local: string, specifier: string, name: string) {
      if (canImport(specifier, name)) provide({ [local]: importFrom(specifier, name) });
    },
  },
});
