import type { Attempt, Input, PlanRequest } from "../../../inspect/plan";
import { Assembly } from "./assemble";
import { readExpression } from "./assemble/expression";
import { Names } from "./assemble/names";
import { forgetContents } from "./assemble/references";
import type { Scene } from "./scene";
import { type Needs, surveyScene } from "./survey";
import { inputsOf, type PlacedInput, takesInput } from "./values/inputs";
import { variantsFor } from "./values/variants";
import { type Variant, World } from "./values/world";
import { Writer } from "./values/writer";

/** How many files deep imports are followed. */
const MAX_IMPORT_DEPTH = 5;

/** A scene whose needs are known, and which can now be written out with one set of inputs after another. */
export class Staging {
  private readonly names: Names;

  private constructor(
    readonly needs: Needs,
    private readonly request: PlanRequest,
  ) {
    this.names = new Names(needs.scene.workspace);
  }

  /** Loads the files that the scene turns out to need, and surveys it with them. */
  static async prepare(scene: Scene, request: PlanRequest): Promise<Staging> {
    for (let depth = 0; ; depth++) {
      const staging = new Staging(surveyScene(scene), request);
      staging.assemble(staging.variants[0]!);
      if (depth === MAX_IMPORT_DEPTH || !(await scene.workspace.loadWanted())) return staging;
      forgetContents(scene);
    }
  }

  get variants(): Variant[] {
    return variantsFor(this.needs);
  }

  get fileInputs(): Input[] {
    return this.assemble(this.variants[0]!).inputs.map((input) => this.shown(input));
  }

  get mayMisuseIndex(): boolean {
    return this.needs.goals.collections.some(
      (each) => each.type === "shape" && each.element?.isOnlyOwnIndex,
    );
  }

  /** How many of the user's inputs it has no place for. */
  get unusedInputs(): number {
    return Object.keys(this.request.inputs).filter((name) => !takesInput(this.needs, name)).length;
  }

  attempt(variant: Variant): Attempt {
    const { scene } = this.needs;
    const { assembly, inputs } = this.assemble(variant);
    const snippet = assembly.build();
    const unlisted = assembly.unlistedStandIns.filter(
      (binding) => scene.extent === "program" && !this.needs.roots.has(binding),
    );
    const standIns = unlisted.map(({ name }): Input => ({
      name,
      value: `standIn(${JSON.stringify(name)})`,
      origin: "stand-in",
    }));
    const isChosen = ({ origin, value }: Input) =>
      origin === "generated" || (origin === "stand-in" && !/^standIn\("[^"]*"\)$/.test(value));
    const usesKeptData =
      scene.extent !== "program" &&
      inputs.some(
        ({ origin, target }) => origin === "file" && target !== "set-up" && "binding" in target,
      );
    return {
      snippet,
      inputs: [...inputs.map((input) => this.shown(input)), ...standIns],
      focus: { start: scene.focus.start, end: scene.focus.end },
      isReal: !inputs.some(isChosen) && !usesKeptData,
      notes:
        scene.extent === "loop" || scene.extent === "isolated"
          ? ["The loop ran on its own, without the statements ahead of it."]
          : [],
    };
  }

  private assemble(variant: Variant) {
    const { inputs: given, data } = this.request;
    const all = inputsOf(new Writer(new World(this.needs, variant), this.names), given);
    const inputs =
      data === "as-is" ? all.filter(({ origin }) => origin === "user" || origin === "file") : all;
    return { inputs, assembly: new Assembly(this.needs, this.names, inputs, data !== "as-is") };
  }

  private shown({ name, value, origin, place }: PlacedInput): Input {
    const { error } =
      origin === "user" ? readExpression(value, this.request.file.dialect) : { error: undefined };
    return { name, value, origin, ...(place && { place }), ...(error && { error }) };
  }
}
