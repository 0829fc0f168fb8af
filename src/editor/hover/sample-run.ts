import { proxy } from "comlink";
import type * as vscode from "vscode";
import type { Report } from "../../inspect/report";
import type { Span } from "../../source/file";
import type { Core } from "../core/client";
import { sourceOf } from "../documents";
import { FileCache } from "../file-cache";
import type { RememberedInputs } from "../inputs/remembered";
import { importReader } from "../read-source";
import { limitsFor } from "../settings";

export interface SampleRun {
  readonly report: Report;
  readonly diagram: string | null;
}

/** The user did not ask for these runs, so their limits are low. */
const SECONDS = 2;
const STEPS = 20_000;

/** The short real runs that hovers draw. */
export class SampleRuns {
  private readonly runs = new FileCache<SampleRun>();

  constructor(
    private readonly core: Core,
    private readonly inputs: RememberedInputs,
  ) {}

  forget(): void {
    this.runs.clear();
  }

  of(document: vscode.TextDocument, { start, end }: Span): Promise<SampleRun> {
    const file = sourceOf(document);
    const selection = { start, end };
    const inputs = this.inputs.get(document, selection);
    const limits = { ...limitsFor(document), seconds: SECONDS, steps: STEPS };
    return this.runs.get(file, [selection, inputs], () =>
      this.core.call(async (service) => {
        const id = this.core.nextInspection();
        const request = { file, selection, inputs, limits };
        const ignoreProgress = proxy(() => {});
        try {
          const report = await service.inspect(
            id,
            request,
            importReader(document.uri),
            ignoreProgress,
          );
          return { report, diagram: await service.diagram(id) };
        } finally {
          await service.release(id);
        }
      }),
    );
  }
}
