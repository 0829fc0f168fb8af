import type { AnalyzedProgram } from "../analysis/program";
import type { Reader } from "../project/reader";
import type { Ending } from "../sandbox/engine";
import type { Place, ReadSource, SourceFile, Span } from "../source/file";
import type { Snippet } from "../source/snippet";
import type { Finding, FindingKind } from "../trace/finding";

/** A change that was made, and whether the loop still had elements to visit. */
export interface Reached {
  readonly place: Place;
  readonly hadElementsAhead: boolean;
  /** It changed the collection that the loop walks, and not another. */
  readonly isOfWalked: boolean;
}

export interface Input {
  /** As the code spells it: `tickets`, `this.vans`, `@letters`, `ping`. */
  readonly name: string;
  /** An expression of the language; empty where one is missing and the user must give it. */
  readonly value: string;
  readonly origin: "file" | "user" | "generated" | "stand-in";
  /** Where the file gives the value. */
  readonly place?: Place;
  /** Why the user's expression cannot be used. */
  readonly error?: string;
}

export interface PlanRequest {
  readonly file: SourceFile;
  /** A caret if empty; null for the whole file. */
  readonly selection: Span | null;
  /**
   * The user's expressions by input name. Handing back all the values of an attempt's inputs
   * repeats that attempt, also on a copy of the file in which the loop was rewritten.
   */
  readonly inputs: Readonly<Record<string, string>>;
  /** `as-is` generates nothing; `generated` passes over the file's own data. */
  readonly data: "best" | "as-is" | "generated";
  readonly readSource: ReadSource;
  /** The file, with the files that the selected code can lead to. */
  readonly program: AnalyzedProgram;
  /** Throws `ParseError`. */
  readonly lower: Reader["lower"];
}

export interface Attempt {
  readonly snippet: Snippet;
  readonly inputs: readonly Input[];
  /** The loops that the attempt is about, in the inspected file; null for all of them. */
  readonly focus: Span | null;
  /** Where the focus is a call such as `each(list, callback)`: the loop that it runs. */
  readonly walker?: Place;
  /** What it supposes, whatever happens in the run. Each completes "If …". */
  readonly assumes?: readonly string[];
  /** The change that unknown code is made to call back into. */
  readonly reenters?: Place;
  /** An input took the place of what the loop walks, so other code may change the real one instead. */
  readonly isSubstituted?: boolean;
  /** Kinds of finding that its made-up data could cause in sound code, and that do not count. */
  readonly discounts?: readonly FindingKind[];
  /** The data is the file's or the user's: if it reaches the loop, nothing else is tried. */
  readonly isReal: boolean;
  /** Sentences on what is modelled or missing, shown with the verdict. */
  readonly notes?: readonly string[];
}

export interface AttemptResult {
  readonly ending: Ending;
  /** Visits by the loops in focus, and changes to what they walk while they run. */
  readonly visits: number;
  readonly changes: number;
  readonly findings: readonly Finding[];
  /** The loops took a step and came to their end, though the code after them may have failed. */
  readonly hasEnded: boolean;
  readonly reached: readonly Reached[];
  /** What the run came to suppose. */
  readonly suppositions: readonly string[];
}

/**
 * Yields attempts, smallest first and always in one order, and is told how each went. The search
 * takes the first with a fault, else the one that exercised the loop best. Throws `ParseError`.
 */
export type Planner = (request: PlanRequest) => AsyncGenerator<Attempt, void, AttemptResult>;

/** The request cannot be served, for a reason that the user can act on. */
export class CannotInspect extends Error {}
