// The messages between the extension host and the panel: one tagged union for each direction.
import type { Fix } from "./fixes/fix";
import type { Report } from "./inspect/report";
import type { Diagnostic } from "./rules/diagnostic";
import type { TraceRef } from "./service/service";
import type { Place } from "./source/file";
import type { CompareOptions, Comparison, StrategyId } from "./strategies/comparison";
import type { Frame, FrameRequest, StepLine } from "./trace/view";

/** What the panel keeps while it is hidden and over a window reload. */
export interface StoredPanelState extends PanelPosition {
  readonly version: 1;
  /** The host's own record of what is inspected, to inspect it again after a reload. */
  readonly subject: Subject;
}

/** Where the user stands in an inspection. */
export interface PanelPosition {
  readonly tab: "steps" | "compare" | "output";
  /** Null for the report's main run. */
  readonly run: number | null;
  /** Null for the run's first problem. */
  readonly step: number | null;
  /** The row of the comparison that is open beside the loop as written. */
  readonly strategy: StrategyId | null;
  readonly breakAtStep: number | null;
}

export interface Subject {
  readonly uri: string;
  readonly selection: { readonly start: number; readonly end: number } | null;
}

/** Why a report no longer describes the code. */
export interface Outdated {
  readonly reason: string;
  /** Where the code, as it is now, has an error. */
  readonly place?: Place;
}

/** The calls that lead from a loop to the change of its collection. */
export type Chain = NonNullable<Diagnostic["chain"]>;

/** Text for the end of the line on which `place` starts. */
export interface LineNote {
  readonly place: Place;
  readonly text: string;
}

export type HostMessage =
  /** `inspection` rises with each re-run; answers that carry an older number are dropped. */
  | { type: "report"; inspection: number; subject: Subject; fileName: string; report: Report }
  /** The code changed since that inspection, or its document is gone. */
  | ({ type: "outdated"; inspection: number } & Outdated)
  /** A re-run has begun. That inspection stays on show until the new one has something to say. */
  | { type: "rerunning"; inspection: number }
  | { type: "chain"; inspection: number; chain: Chain }
  /** The caret is in a loop other than the inspected one; null once it has left. */
  | { type: "caretLoop"; loop: Place | null }
  | { type: "fixes"; inspection: number; fixes: readonly Fix[] }
  /** Each request gets exactly one answer, null on any failure: the next one waits for it. */
  | { type: "frame"; id: number; frame: Frame | null }
  | { type: "stepLines"; id: number; lines: readonly StepLine[] | null }
  | { type: "comparison"; id: number; comparison: Comparison | string | null };

export type PanelMessage =
  /** Sent at each load; the host answers with the latest report and fixes. */
  | { type: "ready" }
  | { type: "frame"; id: number; trace: TraceRef; request: FrameRequest }
  | { type: "stepLines"; id: number; trace: TraceRef; run: number; first: number; count: number }
  | { type: "compare"; id: number; inspection: number; options: CompareOptions }
  /** Marks the current step's code, leaving the focus in the panel. */
  | { type: "highlight"; inspection: number; place: Place | null; notes: readonly LineNote[] }
  /** Scrolls the editor there and moves its caret; `focus` moves the focus there too. */
  | { type: "reveal"; inspection: number; place: Place; focus: boolean }
  /** A null value forgets the user's expression. */
  | { type: "setInput"; name: string; value: string | null }
  | { type: "applyFix"; inspection: number; fix: string }
  | { type: "copyMarkdown"; inspection: number; run: number }
  | { type: "inspectCaretLoop" }
  | { type: "cancel" }
  | { type: "rerun" };
