// Finds the programs on which a fix is tried: the file's data, the user's, and generated inputs.
import type { Inspector, Tried } from "../inspect/inspector";
import { CannotInspect } from "../inspect/plan";
import type { InspectRequest } from "../inspect/report";
import type { Diagnostic } from "../rules/diagnostic";
import type { Limits } from "../sandbox/limits";
import { overlaps, type ReadSource, type SourceFile } from "../source/file";
import { blankAround } from "../source/embedded/part";
import type { Snippet } from "../source/snippet";
import { Entry } from "../trace/store/log";
import type { Trace } from "../trace/trace";
import { isAbout } from "./behaviour";
import type { Repair, Variation } from "./repair";

/** A reference is slow on a large collection, and small inputs tell as much. */
export const TRIAL_LIMITS: Partial<Limits> = { steps: 20_000 };

/** In characters. A fix takes some thirty runs, and each compiles its snippet anew. */
const LARGEST_SNIPPET = 100_000;
/** A function of this length tends to reach most of its class. */
const LONGEST_FUNCTION = 30_000;
const LARGE_COLLECTION = 50;
const ATTEMPTS_KEPT = 5;
const ATTEMPTS_VARIED = 2;
const DOUBLINGS = ["evens-doubled", "odds-doubled"] as const;
/** Once the fault has shown, the search for further inputs gives up after this many tries. */
const MOST_TRIES = 12;

export interface Trial {
  /** The file as the snippet has it, which may be with all but the loop blanked. */
  readonly file: SourceFile;
  readonly snippet: Snippet;
  readonly variation: Variation | null;
  /** The unfixed program is known to show the fault on this trial. */
  readonly showsFault: boolean;
  readonly reachesLoop: boolean;
  /** The data is the file's or the user's. */
  readonly isReal: boolean;
  /** What its run supposes, such as that a listener removes itself. */
  readonly supposition: string | null;
  /** The names that stand for missing code. */
  readonly standIns: readonly string[];
}

export interface Subject {
  readonly file: SourceFile;
  readonly diagnostic: Diagnostic;
  readonly inputs: InspectRequest["inputs"];
  readonly inspector: Inspector;
  readonly readSource: ReadSource;
  readonly drivers?: readonly SourceFile[];
}

/** Those that show the fault come first. */
export async function findTrials(subject: Subject, repair: Repair): Promise<Trial[]> {
  const { arrangements = [], hasInnerLists } = repair;
  const attempts = (await findAttempts(subject, repair)).sort(
    (a, b) => Number(showsFault(subject, b)) - Number(showsFault(subject, a)),
  );
  const plain = attempts.map((tried) => trialOf(subject, tried));
  const varied = attempts.slice(0, ATTEMPTS_VARIED).flatMap(({ trace }, at) => {
    const from = windowIn(trace, subject.diagnostic);
    const orders =
      from !== null && arrangements.length > 1
        ? (["same", ...arrangements] as const)
        : arrangements;
    const variations: Variation[] = [
      ...orders.map((arrangement) => ({ arrangement, from })),
      ...(hasInnerLists ? DOUBLINGS : []).map((arrangement) => {
        return { arrangement, from: null, isInner: true };
      }),
    ];
    return variations.map((variation) => ({ ...plain[at]!, variation, showsFault: false }));
  });
  return [...plain, ...varied];
}

function trialOf(subject: Subject, tried: Tried): Trial {
  const { attempt, findings } = tried;
  const finding = findings.find((each) => isAbout(subject.diagnostic, each));
  const assumes = finding?.assumes[0] === undefined ? (attempt.assumes ?? []) : finding.assumes;
  const { path, text } = subject.file;
  const file =
    attempt.snippet.origins.find((origin) => origin.file.path === path)?.file ?? subject.file;
  const supposed = assumes.join(" and ") || null;
  return {
    file,
    snippet: attempt.snippet,
    variation: null,
    showsFault: showsFault(subject, tried),
    reachesLoop: attempt.focus !== null || finding !== undefined,
    isReal: attempt.isReal,
    supposition: file.text === text ? supposed : "the code around it lets such inputs reach it",
    standIns: attempt.inputs.flatMap(({ name, origin }) => (origin === "stand-in" ? [name] : [])),
  };
}

/** A slot just ahead of the first change, if the collection is large; otherwise null. */
function windowIn(trace: Trace, { change }: Diagnostic): number | null {
  const { log, collections } = trace;
  for (let time = 0; time < log.length; time++) {
    const place = log.entry(time) === Entry.Splice ? trace.siteAt(time)?.place : null;
    if (place?.path !== change.path || !overlaps(place, change)) continue;
    const isLarge = collections[log.subject(time)]!.lengthAt(time) > LARGE_COLLECTION;
    return isLarge ? Math.max(0, log.slot(time) - 2) : null;
  }
  return null;
}

function showsFault({ diagnostic }: Subject, { findings }: Tried): boolean {
  return findings.some((finding) => isAbout(diagnostic, finding));
}

async function findAttempts(subject: Subject, repair: Repair): Promise<Tried[]> {
  const { file, diagnostic, inputs, drivers = [] } = subject;
  const place = diagnostic.loop ?? diagnostic.change;
  const atCaret = { file, selection: { start: place.start, end: place.start } };
  const asIs = (script: SourceFile): InspectRequest => ({
    file: script,
    selection: null,
    data: "as-is",
  });
  const isSmall = file.text.length <= LARGEST_SNIPPET;
  // What makes a shared object show is often far from the line that shares it.
  const scripts = [...(diagnostic.rule === "aliased" && isSmall ? [file] : []), ...drivers];
  const search = new Search(subject);
  for (const script of scripts) await search.run(asIs(script));
  const isInLongFunction = (repair.functionLength ?? 0) > LONGEST_FUNCTION;
  if (!isInLongFunction) await search.run({ ...atCaret, inputs, data: "best" });
  if (search.hasRealData) await search.run({ ...atCaret, data: "generated" });
  // Where the code around it is too much to run, the loop is tried as if it had been pasted alone.
  if (isInLongFunction || search.isTooLarge) {
    const text = blankAround(file.text, [place]);
    await search.run({
      ...atCaret,
      file: { path: file.path, dialect: file.dialect, text },
      inputs,
    });
  }
  if (search.kept.length > 0 || !isSmall) return search.kept;
  // A loop inside an untraced function shows no visits, so try the whole file. The reference will
  // tell whether the loop ran.
  for await (const tried of attemptsOf(subject, asIs(file))) return [tried];
  return [];
}

/** Keeps a few attempts that reach the loop, and among them any that shows the fault. */
class Search {
  readonly kept: Tried[] = [];
  hasRealData = false;
  isTooLarge = false;
  private isShown = false;
  private triesSinceShown = 0;

  constructor(private readonly subject: Subject) {}

  private get isDone(): boolean {
    return (
      this.isShown && (this.kept.length >= ATTEMPTS_KEPT || this.triesSinceShown >= MOST_TRIES)
    );
  }

  async run(request: InspectRequest): Promise<void> {
    const { subject, kept } = this;
    const { rule } = subject.diagnostic;
    for await (const tried of this.isDone ? [] : attemptsOf(subject, request)) {
      const { snippet, isReal, inputs } = tried.attempt;
      const shows = showsFault(subject, tried);
      const reaches = shows || tried.visits > 0 || rule === "aliased";
      if (snippet.text.replace(/\s+/g, "").length > LARGEST_SNIPPET && !(isReal && reaches)) {
        this.isTooLarge = true;
        return;
      }
      const isNew = !kept.some(({ attempt }) => attempt.snippet.text === snippet.text);
      const hasRoom = kept.length < ATTEMPTS_KEPT - (this.isShown ? 0 : 2);
      if (isNew && reaches && (hasRoom || isReal || (shows && !this.isShown))) kept.push(tried);
      this.hasRealData ||=
        reaches && (isReal || inputs.some(({ origin }) => origin === "file" || origin === "user"));
      this.isShown ||= shows || (reaches && rule === "quadratic");
      if (this.isShown) this.triesSinceShown++;
      if (this.isDone || (isReal && reaches)) return;
    }
  }
}

async function* attemptsOf({ inspector, readSource }: Subject, request: InspectRequest) {
  try {
    yield* inspector.attempts({ ...request, limits: TRIAL_LIMITS }, { readSource });
  } catch (error) {
    if (!(error instanceof CannotInspect)) throw error;
  }
}
