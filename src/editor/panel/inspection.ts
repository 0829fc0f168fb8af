import { proxy } from "comlink";
import * as vscode from "vscode";
import type { Fix } from "../../fixes/fix";
import { emptyReport, isSettled, type InspectRequest, type Report } from "../../inspect/report";
import type { Chain, Outdated } from "../../protocol";
import { overlaps } from "../../source/file";
import type { Verdict } from "../../trace/view";
import type { Core } from "../core/client";
import { Dependencies } from "../dependencies";
import { inBackground, log, messageOf } from "../log";
import { importReader } from "../read-source";

/** One run of one version of the code, as the host knows it. */
export class Inspection {
  readonly id: number;
  report: Report | undefined;
  fixes: readonly Fix[] | undefined;
  chain: Chain | undefined;
  outdated: Outdated | undefined;
  /** An edit started it, so the code may be half typed. */
  followsEdit = false;
  /** Its progress is not shown yet. */
  isHeldBack = false;
  /** The other files that it asked for, found or not. */
  readonly imports = new Dependencies();

  constructor(
    private readonly core: Core,
    private readonly uri: vscode.Uri,
    readonly request: InspectRequest,
  ) {
    this.id = core.nextInspection();
  }

  /** `onReport` hears of the progress and, last, of the result. A failure is a report too. */
  async run(onReport: (report: Report) => void): Promise<void> {
    let isDone = false;
    const readSource = importReader(this.uri, this.imports);
    // Progress travels on a channel of its own, so it can arrive after the result.
    const onProgress = proxy((report: Report) => {
      if (!isDone && !isSettled(report)) onReport(report);
    });
    const result = await this.core
      .call((service) => service.inspect(this.id, this.request, readSource, onProgress))
      .catch((error: unknown) => {
        log().error(`Could not inspect ${this.uri.path}:`, error);
        return noRun("The inspector failed.", messageOf(error), true);
      });
    isDone = true;
    onReport(result);
  }

  /** The calls by which the loop reaches a change in another function, as the rules see them. */
  async findChain({ focus, runs, mainRun }: Report): Promise<Chain | undefined> {
    const shown = focus ?? runs.find(({ run }) => run === mainRun)?.loop;
    if (!shown || shown.path !== this.request.file.path) return undefined;
    const diagnostics = await this.core.call((service) =>
      service.check(this.request.file, importReader(this.uri, this.imports)),
    );
    return diagnostics?.find(({ chain, loop }) => chain?.length && loop && overlaps(loop, shown))
      ?.chain;
  }

  reads(uri: vscode.Uri): boolean {
    if (uri.toString() === this.uri.toString()) return true;
    const wasAskedFor = this.imports.dependsOn({ uri, kind: "changed", isOnDisk: false });
    return wasAskedFor && vscode.workspace.getWorkspaceFolder(uri) !== undefined;
  }

  cancel(): void {
    inBackground(
      "cancel a run",
      this.core.call((service) => service.cancel(this.id)),
    );
  }

  release(): void {
    this.cancel();
    inBackground(
      "release a trace",
      this.core.call((service) => service.release(this.id)),
    );
  }
}

/** The report for code that was not run. */
export function noRun(headline: string, detail: string, isError = false): Report {
  const verdict: Verdict = {
    conclusion: "inconclusive",
    isError,
    headline: [headline],
    details: [[detail]],
  };
  return { ...emptyReport("invalid", [headline]), verdict, isRealData: false };
}
