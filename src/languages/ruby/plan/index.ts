// Ruby's side of the search for inputs.
import { plannerFor } from "../../../inputs/plan";
import type { Progress, Stage } from "../../../inputs/scene";
import type { PlanRequest } from "../../../inspect/plan";
import { ParseError } from "../../../source/parse-error";
import { parseRuby } from "../syntax/parse";
import { excerptsOf, targetAt } from "./excerpt";
import { readFiles } from "./file/files";
import { doesSomething, statementsReaching } from "./file/reaching";
import { LoopScene, ProgramScene } from "./scene";
import { VOCABULARY } from "./vocabulary";
import { words } from "./words";
import { stringNotation } from "./write/notation";

const ERRORS_OF_ABSENCE = words("NameError NoMethodError LoadError Errno::ENOENT");
const TOUCHES = {
  list: " << 1",
  map: "[:key] = 1",
  object: ".instance_variable_set(:@changed, true)",
};

export const planRuby = plannerFor({
  vocabulary: VOCABULARY,
  assume: (test, key, answers) => [
    `IterationInputs.assume(${stringNotation(test)}, ${key}, ${answers}, (`,
    "))",
  ],
  touch: (supposes, kind) => [
    "(",
    `).tap { |all| IterationInputs.suppose(${stringNotation(supposes)}); all[0]${TOUCHES[kind]}; all[1] }`,
  ],
  errorIn,
  inputError: "BadInput",
  open: stageFor,
});

async function stageFor(request: PlanRequest): Promise<Stage> {
  const files = await readFiles(request);
  const { source, outline } = files;
  const all = source.program.statements.body;
  const isAsIs = request.data === "as-is";
  return {
    async scenesFor(focus) {
      const target = targetAt(source, focus);
      if (target.length === 0) return [];
      const kept = isAsIs
        ? all
        : request.data === "best"
          ? statementsReaching(source, target)
          : undefined;
      const programs = kept ? ProgramScene.pair(request, files, kept, focus) : [];
      if (isAsIs) return programs.slice(0, 1);
      const excerpts = excerptsOf(source, outline, target, request.program.main.loops);
      return [
        ...programs,
        ...excerpts.map((excerpt) => new LoopScene(request, files, excerpt, focus)),
      ];
    },
    async *wholeFile(search) {
      const [plain, stoodIn] = ProgramScene.pair(request, files, all, null);
      const first = yield* search(plain);
      if (!first || first.isRefused || isAsIs) return !!first;
      if (stoodIn.follows!(first.last)) return !!(yield* search(stoodIn))?.hasVisited;
      if (first.hasVisited || plain.standsIn || ERRORS_OF_ABSENCE.has(errorOf(first)))
        return first.hasVisited;
      return first.last?.ending.outcome !== "finished" || all.some(doesSomething);
    },
  };
}

function errorOf({ last }: Progress): string {
  return last?.ending.outcome === "threw" ? last.ending.error.name : "";
}

function errorIn(expression: string): string | undefined {
  if (expression.trim() === "") return "Enter a Ruby expression.";
  try {
    // Inside a method, as it will run; alone, so that it cannot close what it is put in.
    parseRuby(expression);
    parseRuby(`def input\nproc {\n${expression}\n}\nend`);
    return undefined;
  } catch (error) {
    if (error instanceof ParseError) return `This is not valid Ruby: ${error.message}`;
    throw error;
  }
}
