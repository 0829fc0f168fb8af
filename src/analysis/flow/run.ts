import type { Call, Code, Label, Loop, Func } from "../../ir/code";
import type { AnalyzedProgram } from "../program";
import type { Use, Visit } from "../../ir/library";
import type { Change, Edit } from "./change";
import type { Path } from "./path";
import type { Term } from "../../ir/term";

/** Beyond these limits the run drops paths and calls, and `isComplete` becomes false. */
const MOST_PATHS = 40;
const MOST_STEPS = 20_000;
/** After this many steps the run gives up. */
const LAST_STEP = 40_000;

/** A function, and what one call gives it. */
export interface Frame {
  readonly fn: Func;
  readonly call?: Call;
  readonly receiver?: Term | null;
  readonly args?: readonly Term[];
  readonly block?: Term | null;
  /** The function was chosen by its name alone, since the receiver's class is not known. */
  readonly isGuessed?: boolean;
}

export function isDetached({ fn, call }: Frame): boolean {
  const around = call?.parent;
  return !!fn.isAsync && around?.kind !== "pause" && around?.kind !== "jump";
}

export interface Read {
  readonly code: Code;
  readonly collection: Term;
  readonly index: Term;
  /** The last change that the path made to the watched collection before this read. */
  readonly after: Change | undefined;
  readonly guards: Change["guards"];
}

/** A call that was not followed into its code. */
export interface OutsideCall extends Use {
  readonly code: Call;
  readonly callee: Term | null;
  /** The call in the round's own code that leads here. */
  readonly site: Code;
  /** The program's functions that it may run. None for a built-in, and for unknown code. */
  readonly targets: readonly Func[];
  readonly isDeferred: boolean;
}

/** What a run keeps apart: paths are merged unless they differ in one of these. */
export interface Watch {
  readonly loop?: Loop;
  readonly collection?: Term;
  /** Another way of reaching the same collection. */
  readonly alias?: Term;
  /** The keys of the cursor and of the other places that the loop's test reads. */
  readonly places?: readonly string[];
  readonly cursorPlace?: string;
  readonly visit?: Visit;
  /** Whether a long function is worth following for a change that it may make. */
  readonly concerns?: (change: Code) => boolean;
}

/** One symbolic run of some code, and all that it met on any path. */
export class SymbolicRun {
  readonly changes: Change[] = [];
  readonly reads: Read[] = [];
  readonly unfollowed: OutsideCall[] = [];
  readonly frames: Frame[] = [];
  readonly innerLoops: Loop[] = [];
  /** Paths that have jumped and not yet arrived. */
  jumped: { readonly path: Path; readonly to: Label | null }[] = [];
  isComplete = true;
  /** It ran out of steps, so some of the code was never looked at. */
  hasGivenUp = false;
  /** How many tests went both ways. */
  guardsMet = 0;
  private steps = 0;

  /**
   * Values that the run does not assign are those that hold just before `point`. Without a watch
   * the run only works out a value, and follows no call but a short one.
   */
  constructor(
    readonly program: AnalyzedProgram,
    readonly point: Code,
    readonly watch: Watch | null = null,
    readonly caller: Frame | null = null,
  ) {}

  /** The calls of code that is not in the program. */
  get outsideCalls(): OutsideCall[] {
    return this.unfollowed.filter(({ targets }) => targets.length === 0);
  }

  /** Gives the paths that reach the end of the code; each holds its value. May change `path`. */
  evaluate(code: Code, path: Path): Path[] {
    return this.program.evaluate(code, path, this);
  }

  /** Counts a step, and tells whether the run may still follow calls and repeat inner loops. */
  spend(steps = 1): boolean {
    this.steps += steps;
    this.program.budget.spend(steps);
    if (this.steps > MOST_STEPS) this.isComplete = false;
    return this.steps <= MOST_STEPS;
  }

  /** Counts a step, and tells whether the run may go on at all. */
  proceed(): boolean {
    this.spend();
    // The file's budget does not stop a run without a watch, because its value is cached and
    // reused.
    if (this.steps > LAST_STEP || (this.watch && this.program.budget.isSpent)) {
      this.hasGivenUp = true;
      this.isComplete = false;
    }
    return !this.hasGivenUp;
  }

  /** The outermost call that led to the code, or else the code itself. */
  siteOf(code: Code): Code {
    return this.frames[0]?.call ?? code;
  }

  /** Names the code together with the calls that led to it. */
  siteKey(code: Code): string {
    return this.frames.reduce((key, { call }) => `${key}/${call?.first}`, `@${code.first}`) + ";";
  }

  /** Whether the code that runs now is async, and something around it does not wait for it. */
  isInDetachedCode(): boolean {
    const loops = this.watch?.loop ? [this.watch.loop, ...this.innerLoops] : this.innerLoops;
    const isInAsyncCallback = loops.some(({ drive }) => drive.by === "elements" && drive.isAsync);
    return isInAsyncCallback || this.frames.some(isDetached);
  }

  isWatched(collection: Term): boolean {
    const { collection: watched, alias } = this.watch ?? {};
    return collection.key === watched?.key || collection.key === alias?.key;
  }

  record(
    path: Path,
    about: Pick<Change, "code" | "name" | "collection" | "isThroughView">,
    edit: Edit,
  ): void {
    const change = {
      ...about,
      ...edit,
      via: this.frames[0]?.call ?? null,
      frames: [...this.frames],
      guards: [...path.assumed.values()],
      innerLoops: [...this.innerLoops],
      isDeferred: path.isDeferred,
    };
    this.spend(change.guards.length + path.changes.length);
    this.changes.push(change);
    if (this.isWatched(about.collection)) path.changes = [...path.changes, change];
  }

  /** Takes the paths that jumped to a label since there were `mark` jumps. */
  arrivals(label: Label | null, mark: number): Path[] {
    if (this.jumped.length === mark) return [];
    const recent = this.jumped.splice(mark);
    this.jumped.push(...recent.filter(({ to }) => to !== label));
    return recent.filter(({ to }) => to === label).map(({ path }) => path);
  }

  merge(paths: Path[]): Path[] {
    if (paths.length < 2) return paths;
    const merged = new Map<string, Path>();
    for (const path of paths) {
      this.spend(path.changes.length);
      const signature = this.signatureOf(path);
      const twin = merged.get(signature);
      if (twin) twin.absorb(path);
      else if (merged.size < MOST_PATHS) merged.set(signature, path);
      else this.isComplete = false;
    }
    return [...merged.values()];
  }

  private signatureOf({ changes, stored, isDeferred }: Path): string {
    let signature = String(isDeferred);
    for (const { code, via, at, value } of changes) {
      signature += ` ${code.first}/${via?.first}/${at?.key}/${value?.kind === "made" && value.key}`;
    }
    for (const place of this.watch?.places ?? []) signature += ` ${stored.get(place)?.key}`;
    return signature;
  }
}
