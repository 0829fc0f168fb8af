// What the panel knows, and how the host's messages and the user's moves change it.
import type { Fix } from "../src/fixes/fix";
import type { Input } from "../src/inspect/plan";
import { isSettled, type Report } from "../src/inspect/report";
import type {
  Chain,
  HostMessage,
  Outdated,
  PanelPosition,
  StoredPanelState,
  Subject,
} from "../src/protocol";
import type { Place } from "../src/source/file";
import type { StrategyId } from "../src/strategies/comparison";
import { START } from "./host/stored-state";

export interface Inspection {
  readonly id: number;
  readonly subject: Subject;
  readonly fileName: string;
  readonly report: Report;
  /**
   * The report's inputs. While a re-run has none yet, the previous ones, so that their fields stay
   * on screen.
   */
  readonly inputs: readonly Input[];
  /** Null until the host has tried them. */
  readonly fixes: readonly Fix[] | null;
  readonly chain: Chain | null;
  readonly outdated: Outdated | null;
  /** A newer run is under way, and has nothing to show yet. */
  readonly isRerunning: boolean;
}

export interface PanelState {
  readonly inspection: Inspection | null;
  readonly position: PanelPosition;
  /** What `position` refers to. It outlives the page, as `inspection` does not. */
  readonly subject: Subject | null;
  /** Another loop, in which the editor's caret rests. */
  readonly caretLoop: Place | null;
}

export type Move = (to: Partial<PanelPosition>) => void;
export type Action = HostMessage | { type: "move"; to: Partial<PanelPosition> };

export function initialState(stored: StoredPanelState | null): PanelState {
  return {
    inspection: null,
    position: stored ?? START,
    subject: stored?.subject ?? null,
    caretLoop: null,
  };
}

export function reduce(state: PanelState, action: Action): PanelState {
  switch (action.type) {
    case "move":
      return { ...state, position: { ...state.position, ...action.to } };
    case "report":
      return withReport(state, action);
    case "fixes":
      return amend(state, action.inspection, { fixes: action.fixes });
    case "chain":
      return amend(state, action.inspection, { chain: action.chain });
    case "outdated": {
      const { inspection, reason, place } = action;
      return amend(state, inspection, { outdated: { reason, place }, isRerunning: false });
    }
    case "rerunning":
      return amend(state, action.inspection, { isRerunning: true });
    case "caretLoop":
      return { ...state, caretLoop: action.loop };
    default:
      return state;
  }
}

function amend(state: PanelState, id: number, change: Partial<Inspection>): PanelState {
  if (state.inspection?.id !== id) return state;
  return { ...state, inspection: { ...state.inspection, ...change } };
}

function withReport(state: PanelState, message: HostMessage & { type: "report" }): PanelState {
  const { inspection: id, subject, fileName, report } = message;
  const earlier = state.inspection;
  if (earlier && id < earlier.id) return state;

  const isSameFile = state.subject?.uri === subject.uri;
  const keepsInputs = earlier && isSameFile && !isSettled(report) && report.inputs.length === 0;
  const inputs = keepsInputs ? earlier.inputs : report.inputs;
  // The subject changes too: a caret becomes the loop that was found there.
  if (earlier?.id === id) return amend({ ...state, subject }, id, { subject, report, inputs });

  const blank = { fixes: null, chain: null, outdated: null, isRerunning: false };
  return {
    ...state,
    subject,
    inspection: { id, subject, fileName, report, inputs, ...blank },
    position: positionFor(state, subject),
  };
}

/** A page that comes back resumes; a re-run keeps its tab and run; anything else starts afresh. */
function positionFor({ inspection, position, subject: before }: PanelState, subject: Subject) {
  if (before?.uri !== subject.uri) return START;
  if (before.selection?.start !== subject.selection?.start) return { ...START, tab: position.tab };
  const isRerun = inspection !== null && inspection.report.outcome !== "loading";
  return isRerun ? { ...position, step: null, breakAtStep: null } : position;
}

/** The run to show: the user's choice while the report has it, else the report's own. */
export function shownRun({ runs, mainRun }: Report, chosen: number | null): number | null {
  return runs.some(({ run }) => run === chosen) ? chosen : mainRun;
}

/** The fix that puts a row of the comparison into code. */
export function fixFor({ fixes }: Inspection, strategy: StrategyId): Fix | undefined {
  return fixes?.find((fix) => fix.strategy === strategy);
}
