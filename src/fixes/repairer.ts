import type { Code, Repeat } from "../ir/code";
import type { ReadSource, SourceFile } from "../source/file";
import type { FaultyLoop, FixLibrary } from "./loop/model";
import type { Harness, LoopFixId, Rewrite } from "./repair";

/** A writer gives nothing where the loop's text has a form that it cannot rewrite. */
export interface LoopPrinter {
  write(id: LoopFixId): Rewrite[];
  readonly harness: Harness;
}

/** A named object that several slots hold. */
export interface Shared {
  readonly code: Code;
  /** What it was first given. */
  readonly made: Code | undefined;
  /** It is made or changed as a list is. */
  readonly isList: boolean;
}

/** Ways to give each slot an object of its own, the shallowest copy first. */
export interface SharingPrinter {
  readonly alternatives: readonly Rewrite["edits"][];
  readonly harness: Harness;
}

/** What fixes need of a language: it prints edits. Each function throws `ParseError`. */
export interface Repairer {
  readonly library: FixLibrary;
  /** The functions with which a script prints. */
  readonly printers: readonly string[];
  loop(file: SourceFile, loop: FaultyLoop, read: ReadSource): Promise<LoopPrinter | null>;
  /** `fills`: one inside the other, outermost first. `named`: the innermost one's value, if it has a name. */
  freshSlots(
    file: SourceFile,
    fills: readonly Repeat[],
    named: Shared | null,
  ): SharingPrinter | null;
  copyEachRound(file: SourceFile, buffer: Shared): SharingPrinter;
  parse(file: SourceFile): unknown;
}
