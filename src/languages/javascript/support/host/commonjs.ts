import type { InstalledFile } from "../catalog";
import { type Callable, type Fields, probe } from "../probe";
import { withoutGaps } from "./missing";

export type Require = (specifier: string) => unknown;

const NativeFunction = Function;
const { parse } = JSON;

/** Runs a CommonJS module. `scope` has the names that it sees in the place of globals. */
export function evaluate(
  text: string,
  require: Require,
  scope: Fields = {},
  module = { exports: {} as unknown },
): unknown {
  return withoutGaps(() => {
    const names = { ...scope, module, exports: module.exports, require };
    const run = new NativeFunction(...Object.keys(names), text) as Callable;
    run.apply(module.exports, Object.values(names));
    return module.exports;
  });
}

/** The files that came from the project. Each runs once, when it is first required. */
export class InstalledFiles {
  private readonly modules = new Map<string, { exports: unknown }>();

  constructor(
    private readonly files: Readonly<Record<string, InstalledFile>>,
    private readonly requireOther: Require,
    private readonly scope: () => Fields,
  ) {}

  load(path: string): unknown {
    const known = this.modules.get(path);
    if (known) return known.exports;
    const module = { exports: {} as unknown };
    probe.untraced(() => this.modules.set(path, module));
    const { text, links } = this.files[path]!;
    if (path.endsWith(".json")) return (module.exports = parse(text) as unknown);
    const require = (specifier: string) =>
      Object.hasOwn(links, specifier) ? this.load(links[specifier]!) : this.requireOther(specifier);
    return evaluate(text, require, this.scope(), module);
  }
}

export function cannotFind(specifier: string): never {
  throw Object.assign(new Error(`Cannot find module '${specifier}'`), { code: "MODULE_NOT_FOUND" });
}
