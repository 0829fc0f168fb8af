// JavaScript's and TypeScript's side of the search for inputs.
import { plannerFor } from "../../../inputs/plan";
import type { Stage } from "../../../inputs/scene";
import type { PlanRequest } from "../../../inspect/plan";
import { readExpression } from "./assemble/expression";
import { readModule } from "./code/module";
import { Workspace } from "./code/workspace";
import { excerptsFor, hasImports, wholeProgram } from "./excerpts";
import { literalText } from "./print/text";
import { hasEffect, printsAtTop, runnableStatements } from "./program";
import { ScriptScene } from "./scene";
import { VOCABULARY } from "./vocabulary";

const TOUCHES = { list: ".push(1)", map: '.set("key", 1)', object: ".changed = true" };

export const planScript = plannerFor({
  vocabulary: VOCABULARY,
  assume: (test, key, answers) => [
    `__inputs.assume(${literalText(test)}, ${key}, ${answers}, (`,
    "))",
  ],
  touch: (supposes, kind) => [
    `((all) => (__inputs.suppose(${literalText(supposes)}), all[0]${TOUCHES[kind]}, all))(`,
    ")",
  ],
  errorIn: (text, { file }) => readExpression(text, file.dialect).error,
  inputError: "InputError",
  open: async (request) => stageFor(request),
});

function stageFor(request: PlanRequest): Stage {
  const { file, program, readSource, data, inputs } = request;
  const main = readModule(file);
  const workspace = new Workspace(
    main,
    program.main.loops,
    readSource,
    program.modules.slice(1).map((module) => module.file),
  );
  return {
    async scenesFor(focus) {
      const scenes = [];
      for (const excerpt of excerptsFor(request, workspace, focus))
        scenes.push(await ScriptScene.open(excerpt));
      return scenes;
    },
    async *wholeFile(search) {
      const isComplete = !hasImports(main) && Object.keys(inputs).length === 0;
      const scene = await ScriptScene.open(wholeProgram(request, workspace), isComplete);
      if (isComplete) {
        const ending = (yield* search(scene, "as-is"))?.last?.ending;
        const lacksName = ending?.outcome === "threw" && ending.error.name === "ReferenceError";
        if (data === "as-is" || !lacksName)
          return data === "as-is" || ending?.outcome !== "finished" || printsAtTop(main);
      } else if (
        data !== "as-is" &&
        program.main.loops.length > 0 &&
        !runnableStatements(main).some(hasEffect)
      )
        return false;
      return !!(yield* search(scene))?.hasVisited;
    },
  };
}
