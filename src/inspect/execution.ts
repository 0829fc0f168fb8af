import type { Language } from "../languages/language";
import type { Ending, Job } from "../sandbox/engine";
import type { Limits } from "../sandbox/limits";
import type { Sandbox } from "../sandbox/sandbox";
import { languageOf, type Place } from "../source/file";
import { Lines } from "../source/lines";
import { ParseError } from "../source/parse-error";
import { originOf, type Snippet } from "../source/snippet";
import { Recorder } from "../trace/recorder";
import { Replay } from "../trace/replay";
import type { Instrumented } from "../trace/site";
import { type PlacedSite, Trace } from "../trace/trace";

/**
 * The trace may use this many 32-bit words for each step of the limit, and at least `FEWEST_WORDS`.
 */
const WORDS_PER_STEP = 40;
const FEWEST_WORDS = 4_000_000;

/** One snippet, running or run. */
export class Execution {
  readonly trace: Trace;
  output = "";
  hasStarted = false;
  ending: Ending | undefined;
  parseError: ParseError | undefined;
  private program: Instrumented | undefined;
  private readonly placedSites: PlacedSite[] = [];

  constructor(
    readonly snippet: Snippet,
    readonly limits: Limits,
  ) {
    this.trace = new Trace(languageOf(snippet.dialect), (site) => this.placedSite(site));
  }

  /** Where the error that ended it stands in the user's files. */
  get errorPlace(): Place | null {
    const { snippet, parseError, ending } = this;
    if (parseError) {
      const start = Math.min(parseError.offset, snippet.text.length - 1);
      return originOf(snippet, { start, end: start + 1 });
    }
    if (ending?.outcome !== "threw" || ending.error.line === null) return null;
    const line = new Lines(snippet.text).contentOf(ending.error.line);
    const start = snippet.origins.find(({ end }) => end > line.start)?.start ?? Infinity;
    return start < line.end
      ? originOf(snippet, { start: Math.max(start, line.start), end: line.end })
      : null;
  }

  async run(
    language: Language,
    sandbox: Sandbox,
    signal?: AbortSignal,
    onProgress?: () => void,
  ): Promise<Ending> {
    const { snippet, limits, trace } = this;
    try {
      this.program = language.instrument(snippet.text, snippet.dialect);
    } catch (error) {
      this.parseError = asParseError(error);
      const { name, message } = this.parseError;
      return (this.ending = { outcome: "threw", error: { name, message, line: null } });
    }
    const { code, isModule } = this.program;
    const job: Job = {
      language: trace.language,
      code,
      isModule,
      support: snippet.support,
      traced: true,
      limits,
    };
    const replay = new Replay(trace, Math.max(FEWEST_WORDS, limits.steps * WORDS_PER_STEP));
    const recorder = new Recorder(replay);
    this.ending = await sandbox.run(
      job,
      {
        started: () => {
          this.hasStarted = true;
          onProgress?.();
        },
        events: (batch) => {
          recorder.record(batch);
          onProgress?.();
        },
        output: (text) => {
          this.output += text;
          onProgress?.();
        },
      },
      signal,
    );
    replay.finish(this.ending);
    return this.ending;
  }

  private placedSite(id: number): PlacedSite | undefined {
    const known = this.placedSites[id];
    const site = this.program?.sites[id];
    if (known || !site) return known;
    const place = originOf(this.snippet, site);
    const headPlace = site.head ? originOf(this.snippet, site.head) : null;
    const testPlace = site.test ? originOf(this.snippet, site.test) : null;
    return (this.placedSites[id] = { ...site, place, headPlace, testPlace });
  }
}

/** Gives the error as a `ParseError`, or throws it on if the code is not to blame. */
export function asParseError(error: unknown): ParseError {
  if (error instanceof ParseError) return error;
  if (error instanceof RangeError && /call stack/i.test(error.message)) {
    return new ParseError("The code is nested too deeply", 0);
  }
  throw error;
}
