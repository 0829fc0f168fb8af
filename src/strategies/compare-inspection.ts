import { readLoop } from "../fixes/loop/read";
import { offerFixes } from "../fixes/offer";
import { programOf } from "../fixes/program";
import type { Inspection, Inspector } from "../inspect/inspector";
import type { InspectRequest } from "../inspect/report";
import { loadLanguage, loadRepairer } from "../languages/load";
import type { ReadAsset } from "../platform";
import type { Diagnostic } from "../rules/diagnostic";
import { diagnosticOf } from "../rules/from-finding";
import type { ReadSource } from "../source/file";
import { editSnippet } from "../source/snippet";
import { type Compared, compareStrategies, type Gathered } from "./compare";
import type { CompareOptions } from "./comparison";
import { gatherEvidence } from "./evidence";
import { dependenceOf, furtherChangesOf } from "./reading";
import { Subject } from "./subject";

export interface CompareContext {
  readonly inspector: Inspector;
  readonly readAsset: ReadAsset;
  readonly readSource: ReadSource;
}

/** Compares ways of iterating for one inspection. The body is re-run once a run, not once a break. */
export class Comparer {
  private readonly evidence = new Map<number, Promise<Gathered>>();

  constructor(
    private readonly request: InspectRequest,
    private readonly inspection: Inspection,
    private readonly context: CompareContext,
  ) {}

  /** A string says why there is nothing to compare. */
  async compare({ run, breakAtStep }: CompareOptions): Promise<Compared | string> {
    const subject = this.chooseSubject(run);
    if (!subject)
      return "There is nothing to compare: no loop here changes the collection that it walks.";
    const evidence = this.evidence.get(subject.run.id) ?? this.gather(subject);
    this.evidence.set(subject.run.id, evidence);
    return compareStrategies(subject, await evidence, breakAtStep);
  }

  private chooseSubject(wanted: number | undefined): Subject | undefined {
    const { trace, report } = this.inspection;
    const listed = report.runs.map(({ run }) => run);
    const changing = listed.filter((id) => trace!.runs[id]!.changes > 0);
    const order =
      wanted === undefined
        ? [...report.findings.map(({ run }) => run), ...changing, ...listed]
        : [wanted];
    for (const id of order) {
      const run = trace?.runs[id];
      const subject = run && Subject.of(trace, run);
      if (subject) return subject;
    }
    return undefined;
  }

  private async gather(subject: Subject): Promise<Gathered> {
    const { request, inspection, context } = this;
    const { file, limits } = request;
    const { trace } = subject;
    const snippet = inspection.attempt!.snippet;
    const diagnostic = this.diagnosticFor(subject);
    const { library } = await loadRepairer(trace.language, context.readAsset);
    const program = await programOf(file, context.readAsset);
    const loop = program && diagnostic && readLoop(file, program, library, diagnostic);
    const evidence = await gatherEvidence(subject, {
      file,
      language: await loadLanguage(trace.language, context.readAsset),
      // Of a loop that cannot be read, nothing may be taken for granted.
      dependence: loop ? dependenceOf(loop) : "collection",
      async rerun(edits) {
        const edited = editSnippet(snippet, file, edits);
        // A re-run has as much room as the run as written needed, and then some.
        const steps = Math.min(limits?.steps ?? Infinity, 10_000 + 4 * trace.log.length);
        return edited
          ? (await context.inspector.run(edited, { ...limits, steps })).trace
          : undefined;
      },
      fixes: async () => (loop ? offerFixes(file, diagnostic, { verify: false }, context) : []),
    });
    return { evidence, needs: loop ? furtherChangesOf(loop) : {} };
  }

  /** The run's finding; for a run that has none, its loop and first change as if it skipped. */
  private diagnosticFor(subject: Subject): Diagnostic | null {
    const { trace, run } = subject;
    const loop = trace.placeOfLoop(run);
    const finding = this.inspection.report.findings.find((one) => one.loop?.start === loop?.start);
    if (finding) return diagnosticOf(finding);
    const change = subject.firstChange()?.place ?? loop;
    const collection = trace.nameOf(subject.target, run);
    return (
      change && {
        rule: "skipped",
        severity: "information",
        change,
        loop,
        via: null,
        collection,
        message: "",
      }
    );
  }
}
