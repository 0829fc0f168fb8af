// What the search needs of a language: ways to run a loop, and the text of values.
import type { Attempt, AttemptResult, Input, PlanRequest } from "../inspect/plan";
import type { Span } from "../source/file";
import type { Snippet } from "../source/snippet";
import type { Datum, Path } from "./datum";
import type { Entry } from "./infer/reading";
import type { Vocabulary } from "./vocabulary";

export type Attempts<Result = void> = AsyncGenerator<Attempt, Result, AttemptResult>;

export interface PlannedInput extends Input {
  /** Where it goes. A value that the user gave under a name of their own has only that name. */
  readonly site?: Path;
  /** It takes the place of missing code, and has to take the calls that its value does not list. */
  readonly isStandIn?: boolean;
}

/** One way to get a loop to run: which of the user's code is run, and what is left to inputs. */
export interface Scene {
  readonly entry: Omit<Entry, "program" | "vocabulary" | "walker">;
  /** Statements ahead of the loop are left out, and with them perhaps its defence. */
  readonly leavesOut: boolean;
  /** Where it is only worth trying after a certain outcome of the scene before it. */
  follows?(previous: AttemptResult | undefined): boolean;
  /** The name of an input, as the code spells it; nothing where no input can be put there. */
  nameOf(site: Path): string | undefined;
  /** Whether it has a place for an input of this name, which inference did not ask for. */
  takes(name: string): boolean;
  print(datum: Datum, isMember?: boolean, name?: string): string;
  /** Gives the program, and the inputs that it came to hold. */
  assemble(inputs: readonly PlannedInput[], options: AssemblyOptions): Promise<Assembled>;
}

export interface AssemblyOptions {
  /** Nothing is stood in for. */
  readonly isAsIs: boolean;
  /** Unknown methods that the code calls on texts, numbers and collections, as a framework adds them. */
  readonly extensions: readonly string[];
}

export interface Assembled {
  readonly snippet: Snippet;
  readonly inputs: readonly Input[];
  readonly notes?: readonly string[];
}

export interface Progress {
  hasVisited: boolean;
  hasEnded: boolean;
  /** The search is over: one of the user's expressions is at fault, or their values fail a guard. */
  isRefused: boolean;
  last?: AttemptResult;
}

/** One file, ready to be run in part or whole. */
export interface Stage {
  /** The ways to run some code, from the one that keeps most of the file to the one that keeps least. */
  scenesFor(focus: Span): Promise<readonly Scene[]>;
  /** Runs the file as a program. Tells whether that settles it, or its loops should be tried one by one. */
  wholeFile(
    search: (scene: Scene, data?: "as-is") => Attempts<Progress | undefined>,
  ): Attempts<boolean>;
}

export interface InputLanguage {
  readonly vocabulary: Vocabulary;
  /** What goes before and after a test, so that it gives these answers for the first elements. */
  assume(supposes: string, key: string, answers: string): readonly [before: string, after: string];
  /** What goes around a collection, so that the object in its first slot is changed at once. */
  touch(
    supposes: string,
    kind: "list" | "map" | "object",
  ): readonly [before: string, after: string];
  /** Why a user's text is not one expression, if it is not. */
  errorIn(text: string, request: PlanRequest): string | undefined;
  /** The name of the error by which the harness blames an input, as "name: why". */
  readonly inputError: string;
  open(request: PlanRequest): Promise<Stage>;
}

/** The name of the input that fills the collection through the code's own methods. */
export const SET_UP = "set-up";
