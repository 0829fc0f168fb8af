import type { ReadAsset } from "../../platform";
import type { Engine, Job } from "../engine";
import { Execution } from "./execution";
import { Machine } from "./machine";

/** Polyfills, each loaded only for a program that matches its pattern. */
const POLYFILLS = [
  ["js-web.js", /\b(?:URL|URLSearchParams|structuredClone|atob|btoa)\b/],
  ["js-dispose.js", /DisposableStack|SuppressedError|\bSymbol\.(?:dispose|asyncDispose)\b/],
] as const;
/** A support script that comes as text, not as an asset's name. */
const INLINE = "data:,";
const MAX_SPARES = 3;

export async function createQuickJsEngine(readAsset: ReadAsset): Promise<Engine> {
  const wasm = await WebAssembly.compile(await readAsset("quickjs.wasm"));
  const scripts = new Map<string, string>();
  /** Machines that can serve again, by their kind, the longest idle first. */
  const spares = new Map<string, Machine>();
  let libraryAsset: Uint8Array | undefined;
  let libraries: Map<string, string> | undefined;

  /** The guest asks in the middle of a run, so the asset was read ahead. Few runs need it parsed. */
  function readLibrary(name: string): string {
    if (!libraryAsset) return "";
    libraries ??= new Map(JSON.parse(new TextDecoder().decode(libraryAsset)) as [string, string][]);
    return libraries.get(name) ?? "";
  }

  async function readScript(name: string): Promise<string> {
    if (name.startsWith(INLINE)) return name.slice(INLINE.length);
    const script = scripts.get(name) ?? new TextDecoder().decode(await readAsset(name));
    scripts.set(name, script);
    return script;
  }

  async function boot({ traced, limits }: Job, polyfills: readonly string[]): Promise<Machine> {
    // The polyfills go first, so that they keep the built-ins that the probe has not yet wrapped.
    const names = [...polyfills, "js-globals.js", "js-runtime.js"];
    const scripts = await Promise.all(names.map(readScript));
    return Machine.boot({ wasm, scripts, traced, readLibrary, megabytes: limits.megabytes });
  }

  return {
    async run(job, sink) {
      const support = await Promise.all(job.support.map(readScript));
      if (support.length > 0) libraryAsset ??= await readAsset("js-libraries.json");
      const polyfills = POLYFILLS.flatMap(([name, use]) => (use.test(job.code) ? name : []));
      const kind = [job.traced, polyfills, job.limits.megabytes].join();
      const reused = spares.get(kind);
      spares.delete(kind);
      const machine = reused ?? (await boot(job, polyfills));
      const execution = new Execution(machine, job, sink);
      const ending = execution.run(support);
      if (execution.leftMachineSound && machine.reset()) spares.set(kind, machine);
      if (spares.size > MAX_SPARES) spares.delete(spares.keys().next().value!);
      return ending;
    },
  };
}
