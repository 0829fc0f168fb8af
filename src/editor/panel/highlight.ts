import * as vscode from "vscode";
import { isOn, SECTION } from "../settings";

const LONGEST_NOTE = 100;

/** What the editor shows of the current step. */
export interface StepMarks {
  readonly code: vscode.Location | undefined;
  /** Each goes at the end of the line on which its location starts. */
  readonly notes: readonly { readonly location: vscode.Location; readonly text: string }[];
}

/** Marks the current step's code, and writes its values at the ends of lines. */
export class StepHighlight {
  private marks: StepMarks | undefined;
  private readonly line = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.rangeHighlightBackground"),
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.rangeHighlightForeground"),
  });
  private readonly code = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.wordHighlightStrongBackground"),
    outline: "1px solid",
    outlineColor: new vscode.ThemeColor("focusBorder"),
    borderRadius: "2px",
  });
  private readonly note = vscode.window.createTextEditorDecorationType({
    after: {
      color: new vscode.ThemeColor("editor.inlineValuesForeground"),
      fontStyle: "italic",
      margin: "0 0 0 2ch",
    },
  });
  private readonly subscriptions = vscode.Disposable.from(
    vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration(SECTION)) this.draw();
    }),
  );

  set(marks: StepMarks | undefined, { scroll = false } = {}): void {
    if (!marks && !this.marks) return;
    this.marks = marks;
    this.draw(scroll);
  }

  dispose(): void {
    vscode.Disposable.from(this.line, this.code, this.note, this.subscriptions).dispose();
  }

  private draw(scroll = false): void {
    const code = this.marks?.code;
    for (const editor of vscode.window.visibleTextEditors) {
      const ranges = code && isIn(editor.document, code) ? [code.range] : [];
      const firstLines = ranges.map(({ start }) => new vscode.Range(start, start));
      editor.setDecorations(this.code, ranges);
      editor.setDecorations(this.line, firstLines);
      editor.setDecorations(this.note, this.notesIn(editor.document));
      if (scroll && firstLines[0]) {
        editor.revealRange(firstLines[0], vscode.TextEditorRevealType.InCenterIfOutsideViewport);
      }
    }
  }

  private notesIn(document: vscode.TextDocument): vscode.DecorationOptions[] {
    if (!this.marks || !isOn("inlineValues.enabled", document)) return [];
    const byLine = new Map<number, string[]>();
    for (const { location, text } of this.marks.notes) {
      const { line } = location.range.start;
      if (isIn(document, location)) byLine.set(line, [...(byLine.get(line) ?? []), text]);
    }
    return [...byLine].map(([line, texts]) => {
      const end = document.validatePosition(new vscode.Position(line, Number.MAX_SAFE_INTEGER));
      const text = texts.join(", ").replace(/\s+/g, " ");
      const contentText = text.length > LONGEST_NOTE ? `${text.slice(0, LONGEST_NOTE)}…` : text;
      return { range: new vscode.Range(end, end), renderOptions: { after: { contentText } } };
    });
  }
}

function isIn(document: vscode.TextDocument, { uri }: vscode.Location): boolean {
  return uri.toString() === document.uri.toString();
}
