// Decides what to run for a caret, a selection or a whole file. The same for every language.
import { targetsOf } from "../analysis/loops/targets";
import type { Planner, PlanRequest } from "../inspect/plan";
import { moduleOf } from "../ir/module";
import { contains } from "../source/file";
import { type Focus, focusAt, likeliestFirst, outermostLoops } from "./focus";
import { infer } from "./infer";
import type { Attempts, InputLanguage, Scene, Stage } from "./scene";
import { Search, type Searched } from "./search";

/** In a file of definitions, these bound the search over its loops. */
const MOST_LOOPS = 10;
const MOST_ATTEMPTS_FOR_EACH = 5;
const MOST_CALLERS = 3;

export function plannerFor(language: InputLanguage): Planner {
  return async function* (request) {
    const plan = new Plan(request, language, await language.open(request));
    const { program, selection, inputs, data } = request;
    if (selection === null) return yield* plan.wholeFile();
    const mayBeRewritten = Object.keys(inputs).length > 0 || data !== "best";
    const focus = focusAt(program, selection, mayBeRewritten);
    if (!(yield* plan.focusOn(focus)) && data !== "as-is") yield* plan.asCalled(focus);
  };
}

class Plan {
  constructor(
    private readonly request: PlanRequest,
    private readonly language: InputLanguage,
    private readonly stage: Stage,
  ) {}

  private searchOf(scene: Scene, focus?: Focus, data = this.request.data): Search {
    const { language } = this;
    const request = { ...this.request, data };
    const entry = {
      ...scene.entry,
      program: request.program,
      vocabulary: language.vocabulary,
      walker: focus?.walker,
    };
    return new Search({ request, language, scene }, infer(entry), !focus);
  }

  async *wholeFile(): Attempts {
    const { program, data } = this.request;
    const loops = likeliestFirst(outermostLoops(program), program).slice(0, MOST_LOOPS);
    const search = (scene: Scene, only?: "as-is"): Attempts<Searched | undefined> =>
      this.ifItTakesInputs(this.searchOf(scene, undefined, only), loops.length === 0);
    if ((data !== "generated" || loops.length === 0) && (yield* this.stage.wholeFile(search)))
      return;
    for (const [at, { start, end }] of loops.entries()) {
      const isWanted = ({ entry }: Scene) => !entry.isProgram || entry.replacesData;
      if (
        yield* this.focusOn({ start, end }, isWanted, at === 0 ? Infinity : MOST_ATTEMPTS_FOR_EACH)
      )
        return;
    }
  }

  /** A value for a parameter or a field is meant for a loop by itself, and not for the program. */
  private async *ifItTakesInputs(
    search: Search,
    isOnlyWay: boolean,
  ): Attempts<Searched | undefined> {
    return search.unusedInputs === 0 || isOnlyWay ? yield* search.run() : undefined;
  }

  /** Tells whether the whole search should end, because of what the user gave. */
  async *focusOn(
    focus: Focus,
    isWanted = (_: Scene) => true,
    mostAttempts = Infinity,
  ): Attempts<boolean> {
    const hasGiven = Object.keys(this.request.inputs).length > 0;
    const scenes = (await this.stage.scenesFor({ start: focus.start, end: focus.end })).filter(
      isWanted,
    );
    const searches = new Map<Scene, Search>();
    const searchOf = (scene: Scene) =>
      searches.get(scene) ?? searches.set(scene, this.searchOf(scene, focus)).get(scene)!;
    // The user's inputs tell which scene they were given for: the first with a place for most.
    const fewest = hasGiven ? Math.min(...scenes.map((scene) => searchOf(scene).unusedInputs)) : 0;
    const usable = scenes.filter((scene) => !hasGiven || searchOf(scene).unusedInputs === fewest);
    let previous: Searched | undefined;
    for (const [at, scene] of usable.entries()) {
      if (scene.follows && !scene.follows(previous?.last)) continue;
      if (
        !scene.entry.isProgram &&
        !searchOf(scene).hasLoop &&
        usable.slice(at).some((later) => searchOf(later).hasLoop)
      )
        continue;
      // Their values may be meant to fail a guard, which is then not passed over.
      const wasTurnedAway =
        hasGiven &&
        previous?.last?.ending.outcome === "finished" &&
        !previous.hasVisited &&
        !usable[at - 1]!.entry.isProgram;
      if (
        scene.leavesOut &&
        wasTurnedAway &&
        !usable.slice(at).some((later) => searchOf(later).generatesGiven)
      )
        return true;
      previous = yield* searchOf(scene).run(mostAttempts);
      if (previous.isRefused) return true;
      // The code ahead of the loop may be all that kept the inputs from reaching its change.
      if (previous.hasEnded && (previous.unreached.length === 0 || mostAttempts < Infinity)) break;
    }
    return false;
  }

  /** Where the fault takes what a caller passes, such as a live list, the loop is run as that call runs it. */
  async *asCalled(focus: Focus): Attempts {
    const { program } = this.request;
    const calls = new Map<unknown, Focus>();
    for (const walker of program.main.loops.filter((loop) => contains(focus, loop))) {
      for (const { analysis } of targetsOf(walker, program)) {
        const call = analysis.context.caller?.call;
        if (call && moduleOf(call) === program.main)
          calls.set(call, { start: call.start, end: call.end, walker });
      }
    }
    for (const call of [...calls.values()].slice(0, MOST_CALLERS))
      yield* this.focusOn(call, ({ entry }) => !entry.isProgram);
  }
}
