import type { PlanRequest } from "../../../../inspect/plan";
import type { Module } from "../../../../ir/module";
import { Outline } from "./outline";
import { readRequired, type Required } from "./required";
import { type Source, sourceOf } from "./source";

/** The inspected file, the files that it requires, and those in which the analysis found its classes. */
export interface Files {
  readonly source: Source;
  readonly required: Required;
  /** What all of them define. */
  readonly outline: Outline;
}

export async function readFiles({ file, readSource, program }: PlanRequest): Promise<Files> {
  const source = sourceOf(file);
  const required = await readRequired(source, readSource);
  const known = new Map([...required.sources, source].map((one) => [one.file.path, one]));
  const [entered, ordered] = [new Set<Module>(), new Set<Source>()];
  // A class has to be defined after its superclass and its mixins.
  const place = (module: Module) => {
    if (entered.has(module)) return;
    entered.add(module);
    for (const cls of module.classes.all)
      for (const { scope } of program.lineage(cls)) place(scope.module!);
    ordered.add(known.get(module.file.path) ?? sourceOf(module.file));
  };
  for (const one of required.sources) {
    program.modules.filter((module) => module.file.path === one.file.path).forEach(place);
    ordered.add(one);
  }
  program.modules.toReversed().forEach(place);
  return { source, required, outline: new Outline([...ordered]) };
}
