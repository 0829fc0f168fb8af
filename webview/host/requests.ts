// The protocol's questions as promises.
import type { HostMessage, PanelMessage } from "../../src/protocol";
import type { TraceRef } from "../../src/service/service";
import type { CompareOptions } from "../../src/strategies/comparison";
import type { FrameRequest } from "../../src/trace/view";
import { listen, post } from "./api";

type Answer = Extract<HostMessage, { id: number }>;
type AnswerOf<Type> = Extract<Answer, { type: Type }>;

const waiting = new Map<number, (answer: Answer) => void>();
// Ids start from the clock, so a late answer to the page before it was reloaded cannot match a new
// question.
let nextId = Date.now() * 1000;

listen((message) => {
  if (!("id" in message)) return;
  waiting.get(message.id)?.(message);
  waiting.delete(message.id);
});

function ask<Type extends Answer["type"]>(question: (id: number) => PanelMessage) {
  return new Promise<AnswerOf<Type>>((resolve) => {
    const id = nextId++;
    waiting.set(id, (answer) => resolve(answer as AnswerOf<Type>));
    post(question(id));
  });
}

export async function askFrame(trace: TraceRef, request: FrameRequest) {
  return (await ask<"frame">((id) => ({ type: "frame", id, trace, request }))).frame;
}

export async function askStepLines(trace: TraceRef, run: number, first: number, count: number) {
  const question = { type: "stepLines", trace, run, first, count } as const;
  return (await ask<"stepLines">((id) => ({ ...question, id }))).lines;
}

export async function askComparison(inspection: number, options: CompareOptions) {
  const question = { type: "compare", inspection, options } as const;
  return (await ask<"comparison">((id) => ({ ...question, id }))).comparison;
}
