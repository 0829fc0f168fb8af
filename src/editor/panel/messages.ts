// The panel shows users' values, so the host takes nothing that it sends on trust.
import * as v from "valibot";
import type { PanelMessage, Subject } from "../../protocol";

const MOST_ROWS_OR_CELLS = 2000;
const LONGEST_INPUT = 1_000_000;

const integer = v.pipe(v.number(), v.safeInteger());
const index = v.pipe(integer, v.minValue(0));
const fromOne = v.pipe(integer, v.minValue(1));
const windowSize = v.pipe(index, v.maxValue(MOST_ROWS_OR_CELLS));
const inputText = v.pipe(v.string(), v.maxLength(LONGEST_INPUT));
const span = { start: index, end: index };
const place = v.object({
  ...span,
  path: v.string(),
  line: fromOne,
  column: fromOne,
  endLine: fromOne,
  endColumn: fromOne,
});
const trace = v.object({ inspection: index, strategy: v.optional(v.string()) });

const FIELDS: Record<PanelMessage["type"], v.ObjectEntries> = {
  ready: {},
  frame: {
    id: index,
    trace,
    request: v.object({
      run: index,
      step: integer,
      width: windowSize,
      firstSlot: v.optional(integer),
    }),
  },
  stepLines: { id: index, trace, run: index, first: index, count: windowSize },
  compare: {
    id: index,
    inspection: index,
    options: v.object({ run: v.optional(index), breakAtStep: v.optional(index) }),
  },
  highlight: {
    inspection: index,
    place: v.nullable(place),
    notes: v.pipe(v.array(v.object({ place, text: inputText })), v.maxLength(MOST_ROWS_OR_CELLS)),
  },
  reveal: { inspection: index, place, focus: v.boolean() },
  setInput: { name: inputText, value: v.nullable(inputText) },
  applyFix: { inspection: index, fix: v.string() },
  copyMarkdown: { inspection: index, run: index },
  inspectCaretLoop: {},
  cancel: {},
  rerun: {},
};

const Message = v.variant(
  "type",
  Object.entries(FIELDS).map(([type, fields]) => v.object({ ...fields, type: v.literal(type) })),
);

const SubjectSchema = v.object({ uri: v.string(), selection: v.nullable(v.object(span)) });
const StoredState = v.object({ version: v.literal(1), subject: SubjectSchema });

export function isPanelMessage(message: unknown): message is PanelMessage {
  return v.is(Message, message);
}

export function isSubject(subject: unknown): subject is Subject {
  return v.is(SubjectSchema, subject);
}

/** What a panel was inspecting before the window was reloaded. */
export function storedSubject(state: unknown): Subject | undefined {
  return v.is(StoredState, state) ? state.subject : undefined;
}
