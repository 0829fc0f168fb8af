import * as vscode from "vscode";
import type { HostMessage, PanelMessage } from "../../protocol";
import type { Place, Span } from "../../source/file";
import { plainText } from "../../trace/view";
import type { SourceChange } from "../dependencies";
import { rangeOf, show, uriOf } from "../documents";
import { applyFix } from "../fixes/apply";
import { inBackground, log, messageOf } from "../log";
import { CaretWatcher } from "./caret";
import { StepHighlight } from "./highlight";
import { LoadingProgress } from "./loading";
import { isPanelMessage } from "./messages";
import { loadPage } from "./page";
import { Session, type SessionParts } from "./session";

/** The open webview: passes the session's news to it, and does what it asks. */
export class Panel {
  private session: Session | undefined;
  /** A hidden webview loses its page, and says when it has loaded it again. */
  private isListening = false;
  private readonly highlight = new StepHighlight();
  private readonly loading = new LoadingProgress();
  private readonly caret: CaretWatcher;

  constructor(
    readonly view: vscode.WebviewPanel,
    private readonly parts: SessionParts,
    extension: vscode.Uri,
  ) {
    this.caret = new CaretWatcher(
      parts.core,
      (document) => (document === this.session?.document ? this.session.span : undefined),
      () => this.offerCaretLoop(),
    );
    view.iconPath = vscode.Uri.joinPath(extension, "media", "icon.png");
    view.webview.onDidReceiveMessage((message: unknown) => {
      if (isPanelMessage(message)) inBackground(`answer ${message.type}`, this.answer(message));
      else log().warn("The panel sent a message that is not in the protocol.");
    });
    view.onDidChangeViewState(() => {
      if (view.visible) return;
      this.isListening = false;
      this.highlight.set(undefined);
    });
    view.onDidDispose(() => {
      this.isListening = false;
      this.session?.dispose();
      this.caret.dispose();
      this.highlight.dispose();
      this.loading.end();
    });
    loadPage(view.webview, extension);
  }

  /** Turns the panel to other code. The caller starts the session. */
  open(document: vscode.TextDocument, selection: Span | null): Session {
    this.session?.dispose();
    this.highlight.set(undefined);
    this.caret.clear();
    this.session = new Session(this.parts, document, selection, (message) => this.post(message));
    return this.session;
  }

  changedOnDisk(change: SourceChange): void {
    this.session?.changedOnDisk(change);
  }

  private offerCaretLoop(): void {
    this.post({ type: "caretLoop", loop: this.caret.loop?.place ?? null });
  }

  private post(message: HostMessage): void {
    if (message.type === "report") this.view.title = `Iteration: ${message.fileName}`;
    if (message.type === "outdated") this.highlight.set(undefined);
    if (message.type === "report" && message.report.outcome === "loading") {
      this.loading.begin(plainText(message.report.verdict.headline));
    } else if (message.type === "report" || message.type === "outdated") {
      this.loading.end();
    }
    if (this.isListening) void this.view.webview.postMessage(message);
  }

  private async answer(message: PanelMessage): Promise<void> {
    const { session } = this;
    if (message.type === "ready") this.isListening = true;
    if (!session) return;
    switch (message.type) {
      case "ready":
        session.resend();
        return this.offerCaretLoop();
      case "frame":
      case "stepLines":
      case "compare":
        return this.post(await this.lookUp(message));
      case "highlight":
        return this.markStep(session, message);
      case "reveal":
        return this.reveal(locate(session, message), message.focus);
      case "setInput":
        return session.setInput(message.name, message.value);
      case "applyFix":
        return this.applyFix(session, message.inspection, message.fix);
      case "copyMarkdown":
        return this.copyMarkdown(message.inspection, message.run);
      case "inspectCaretLoop": {
        const { loop } = this.caret;
        return (
          loop && this.open(loop.document, { start: loop.place.start, end: loop.place.end }).run()
        );
      }
      case "cancel":
        return session.cancel();
      case "rerun":
        return session.rerun();
    }
  }

  /** The panel waits for each of these, so a failure is answered too. */
  private async lookUp(question: Extract<PanelMessage, { id: number }>): Promise<HostMessage> {
    const { core } = this.parts;
    const { id } = question;
    const failed = (error: unknown) => {
      log().error(`Could not answer ${question.type}:`, error);
      return null;
    };
    switch (question.type) {
      case "frame": {
        const frame = core.call((service) => service.frame(question.trace, question.request));
        return { type: "frame", id, frame: await frame.catch(failed) };
      }
      case "stepLines": {
        const { trace, run, first, count } = question;
        const lines = core.call((service) => service.stepLines(trace, run, first, count));
        return { type: "stepLines", id, lines: await lines.catch(failed) };
      }
      case "compare": {
        const comparison = core.call((service) =>
          service.compare(question.inspection, question.options),
        );
        return { type: "comparison", id, comparison: await comparison.catch(messageOf) };
      }
    }
  }

  private markStep(session: Session, message: PanelMessage & { type: "highlight" }): void {
    const { inspection } = message;
    const notes = message.notes.flatMap(({ place, text }) => {
      const location = locate(session, { inspection, place });
      return location ? [{ location, text }] : [];
    });
    // While the user types, the editor must not scroll away from the caret.
    this.highlight.set({ code: locate(session, message), notes }, { scroll: this.view.active });
  }

  private async reveal(location: vscode.Location | undefined, focus: boolean): Promise<void> {
    if (!location) return;
    const { start } = location.range;
    await this.showBeside(await vscode.workspace.openTextDocument(location.uri), {
      selection: new vscode.Range(start, start),
      preserveFocus: !focus,
    });
  }

  private async applyFix(session: Session, inspection: number, id: string): Promise<void> {
    const { document } = session;
    const shown = session.inspection(inspection);
    const fix = shown?.fixes?.find((offered) => offered.id === id);
    if (!shown || !fix) return;
    // Undo goes to whatever has the focus.
    await this.showBeside(document, { preserveFocus: false });
    await applyFix({ document, file: shown.request.file, fix });
  }

  private showBeside(document: vscode.TextDocument, options: vscode.TextDocumentShowOptions) {
    const isFirst = this.view.viewColumn === vscode.ViewColumn.One;
    const viewColumn = isFirst ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    return show(document, { ...options, viewColumn });
  }

  private async copyMarkdown(inspection: number, run: number): Promise<void> {
    const markdown = await this.parts.core.call((service) => service.markdown(inspection, run));
    if (markdown === null) return;
    await vscode.env.clipboard.writeText(markdown);
    vscode.window.setStatusBarMessage("Copied the inspection as Markdown", 3000);
  }
}

/** Nothing where the place is in text that has changed since, or in a file that was not read. */
function locate(
  session: Session,
  { inspection, place }: { inspection: number; place: Place | null },
): vscode.Location | undefined {
  const shown = session.inspection(inspection);
  if (!place || !shown) return undefined;
  const uri = uriOf(place.path, session.document.uri);
  const error = shown.outdated?.place;
  const isKnown = shown.outdated
    ? error?.path === place.path && error.start === place.start
    : shown.reads(uri);
  return isKnown ? new vscode.Location(uri, rangeOf(place)) : undefined;
}
