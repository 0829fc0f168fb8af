import { posix } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import { emptyReport, isSettled, type Report } from "../../inspect/report";
import type { HostMessage, Outdated } from "../../protocol";
import { diagnosticOf } from "../../rules/from-finding";
import type { Place, Span } from "../../source/file";
import { plainText } from "../../trace/view";
import type { Core } from "../core/client";
import type { SourceChange } from "../dependencies";
import type { DiagnosticStore } from "../diagnostics/store";
import { findDocument, isSupported, openSupported } from "../documents";
import type { FixFinder } from "../fixes/finder";
import type { RememberedInputs } from "../inputs/remembered";
import { inBackground } from "../log";
import { isOn } from "../settings";
import { Debouncer } from "../timing";
import { Inspection, noRun } from "./inspection";
import { onDidMove } from "./moves";
import { Target } from "./target";

const TYPING_PAUSE_MS = 300;
/** A re-run that ends within this time replaces the old result at once, with no blank between. */
const QUICK_RUN_MS = 400;
/** The panel gets its first cells before the core turns to the fixes. */
const FIRST_FRAME_MS = 150;
const CODE_CHANGED = "The code has changed since this run.";

export interface SessionParts {
  readonly core: Core;
  readonly store: DiagnosticStore;
  readonly fixes: FixFinder;
  readonly inputs: RememberedInputs;
}

/**
 * The life of one inspected loop: it runs again as the code and the inputs change. Only the latest
 * inspection is listened to. The one before stays on show, marked as outdated and with its trace
 * kept, until the latest has something to say.
 */
export class Session {
  private readonly target: Target;
  private latest: Inspection | undefined;
  private shown: Inspection | undefined;
  private isDisposed = false;
  private readonly typing = new Debouncer(TYPING_PAUSE_MS);
  private readonly quickRun = new Debouncer(QUICK_RUN_MS);
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly parts: SessionParts,
    document: vscode.TextDocument,
    selection: Span | null,
    private readonly post: (message: HostMessage) => void,
  ) {
    this.target = new Target(document, selection, parts.inputs);
    this.subscriptions = vscode.Disposable.from(
      parts.core.hold(() => this.outdate("The inspector's worker ended, and the steps were lost.")),
      vscode.workspace.onDidChangeTextDocument((event) => this.edited(event)),
      onDidMove(this.target, ({ document, selection }) => {
        if (this.isDisposed) return;
        this.target.moveTo(document, selection);
        this.changed("The file has a new name.");
      }),
      vscode.workspace.onDidCloseTextDocument((closed) => {
        if (closed !== this.document) return;
        this.outdate(closed.isClosed ? "The file was closed." : "The file's language was changed.");
      }),
    );
  }

  get document(): vscode.TextDocument {
    return this.target.document;
  }

  /** The inspected code, as the text stands now. */
  get span(): Span {
    return this.target.selection ?? { start: 0, end: Infinity };
  }

  /** The inspection on show, if it has this number. */
  inspection(id: number): Inspection | undefined {
    return this.shown?.id === id ? this.shown : undefined;
  }

  run({ followsEdit = false } = {}): void {
    const inspection = this.begin();
    inspection.followsEdit = followsEdit;
    if (this.shown) {
      inspection.isHeldBack = true;
      this.quickRun.schedule(() => this.show(inspection));
      this.post({ type: "rerunning", inspection: this.shown.id });
    } else {
      // The core's thread may take a while to start, and the panel must not look idle meanwhile.
      this.show(inspection, emptyReport("loading", ["Starting…"]));
    }
    inBackground(
      "show a run",
      inspection.run((report) => this.reported(inspection, report)),
    );
  }

  /** Shows why the code is not run unasked. */
  waitToBeAsked(reason: string): void {
    this.show(this.begin(), noRun("This code has not been run.", "Pick Run again to inspect it."));
    this.outdate(reason);
  }

  async rerun({ followsEdit = false } = {}): Promise<void> {
    const { uri, isClosed, isUntitled } = this.document;
    // The name of a closed untitled document would open a new, empty one.
    const document = isClosed && !isUntitled ? await openSupported(uri) : this.document;
    if (this.isDisposed) return;
    if (!document || document.isClosed || !isSupported(document)) {
      const advice = "Put the caret in a JavaScript, TypeScript or Ruby loop and inspect it.";
      return this.show(this.begin(), noRun("This code is no longer there.", advice));
    }
    this.target.document = document;
    this.run({ followsEdit });
  }

  async setInput(name: string, value: string | null): Promise<void> {
    this.target.setInput(name, value);
    await this.rerun();
  }

  changedOnDisk(change: SourceChange): void {
    // Changes to an open document arrive as edit events, so they are not handled here.
    if (findDocument(change.uri) || this.document.isClosed) return;
    const inspections = [this.latest, this.shown];
    if (inspections.some((one) => one?.imports.dependsOn(change))) this.importChanged();
  }

  cancel(): void {
    this.latest?.cancel();
  }

  /** Tells a panel that has just loaded where things stand. */
  resend(): void {
    if (!this.shown?.report) return;
    const { id: inspection, report, fixes, chain, outdated } = this.shown;
    const fileName = posix.basename(this.document.uri.path);
    this.post({ type: "report", inspection, subject: this.target.subject, fileName, report });
    if (fixes) this.post({ type: "fixes", inspection, fixes });
    if (chain) this.post({ type: "chain", inspection, chain });
    if (outdated) this.post({ type: "outdated", inspection, ...outdated });
  }

  dispose(): void {
    this.isDisposed = true;
    this.abandon();
    this.shown?.release();
    this.subscriptions.dispose();
  }

  private begin(): Inspection {
    this.abandon();
    return (this.latest = new Inspection(
      this.parts.core,
      this.document.uri,
      this.target.request(),
    ));
  }

  private abandon(): void {
    this.typing.cancel();
    this.quickRun.cancel();
    if (this.latest === this.shown) this.latest?.cancel();
    else this.latest?.release();
    this.latest = undefined;
  }

  private reported(inspection: Inspection, report: Report): void {
    if (inspection !== this.latest) return;
    const hasRunOnShow =
      this.shown !== inspection && (this.shown?.report?.mainRun ?? null) !== null;
    const error = hasRunOnShow && halfTypedError(inspection, report);
    if (error) return this.outdate(error.reason, error.place);
    const hasFoundLoop =
      report.focus !== null || (isSettled(report) && report.outcome !== "invalid");
    if (hasFoundLoop && this.target.found(report.focus)) return this.run();
    if (inspection.isHeldBack && !isSettled(report)) inspection.report = report;
    else this.show(inspection, report);
    if (isSettled(report)) inBackground("find fixes", this.conclude(inspection, report));
  }

  private show(inspection: Inspection, report = inspection.report): void {
    this.quickRun.cancel();
    inspection.isHeldBack = false;
    if (!report) return;
    const previous = this.shown;
    this.shown = inspection;
    inspection.report = report;
    this.resend();
    if (previous !== inspection) previous?.release();
  }

  /** Turns the findings into squiggles, and the main one into fixes. */
  private async conclude(inspection: Inspection, report: Report): Promise<void> {
    const { file, inputs } = inspection.request;
    const diagnostics = report.findings.flatMap((finding) => diagnosticOf(finding) ?? []);
    const seen = report.isRealData ? await this.parts.fixes.unsilenced(file, diagnostics) : [];
    if (inspection !== this.latest) return;
    this.parts.store.setSeen(this.document, file, seen);
    const [main] = diagnostics;
    if (main || report.verdict.conclusion === "inconclusive") {
      await sleep(FIRST_FRAME_MS);
      inBackground("find the chain of calls", this.showChain(inspection, report));
    }
    try {
      if (main && inspection === this.latest)
        inspection.fixes = await this.parts.fixes.verified(this.document, main, inputs);
    } finally {
      const fixes = (inspection.fixes ??= []);
      if (inspection === this.latest)
        this.post({ type: "fixes", inspection: inspection.id, fixes });
    }
  }

  private async showChain(inspection: Inspection, report: Report): Promise<void> {
    if (inspection !== this.latest) return;
    const chain = (inspection.chain = await inspection.findChain(report));
    if (chain) this.post({ type: "chain", inspection: inspection.id, chain });
  }

  private reads(uri: vscode.Uri): boolean {
    return [this.latest, this.shown].some((inspection) => inspection?.reads(uri));
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.length === 0) return;
    if (document === this.document) {
      this.target.followEdit(contentChanges);
      this.changed(CODE_CHANGED);
    } else if (this.reads(document.uri)) {
      this.importChanged();
    }
  }

  private importChanged(): void {
    this.parts.store.setSeen(this.document, this.target.request().file, []);
    this.changed(CODE_CHANGED);
  }

  private changed(reason: string): void {
    this.outdate(reason);
    if (!vscode.workspace.isTrusted || !isOn("rerunOnEdit", this.document)) return;
    this.typing.schedule(() => inBackground("run again", this.rerun({ followsEdit: true })));
  }

  private outdate(reason: string, place?: Place): void {
    // The run is dropped here, so tell the panel, or it would keep waiting.
    const report = this.shown?.report;
    if (this.shown && report && !isSettled(report) && report.mainRun === null) {
      this.shown.report = noRun("The run was interrupted.", reason);
      this.resend();
    }
    this.abandon();
    if (!this.shown) return;
    this.shown.outdated = { reason, place };
    this.post({ type: "outdated", inspection: this.shown.id, reason, place });
  }
}

/**
 * The error of code that does not parse, or that fails ahead of the loop right after an edit. Such
 * code is probably half typed, so the last run is worth more than this report.
 */
function halfTypedError({ followsEdit }: Inspection, report: Report): Outdated | undefined {
  const { error, outcome, mainRun, inputs, verdict } = report;
  if (!error || mainRun !== null || inputs.some((input) => input.error !== undefined)) return;
  if (outcome !== "invalid" && !followsEdit) return;
  return { reason: plainText(verdict.headline), place: error.place ?? undefined };
}
