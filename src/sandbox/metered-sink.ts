import { type Batch, Event, nextEvent } from "../trace/events";
import type { Sink } from "./engine";
import { LimitReached } from "./limits";
import type { JobMessage, WorkerMessage } from "./messages";

/** Passes on what a run produces, up to its limits. */
export class MeteredSink implements Sink {
  private steps = 0;
  private characters = 0;
  private isStuck = false;
  private deadline = Infinity;

  constructor(
    private readonly order: JobMessage,
    private readonly post: (message: WorkerMessage) => void,
  ) {}

  started(): void {
    this.deadline = performance.now() + this.order.job.limits.seconds * 1000;
    this.post({ type: "started" });
  }

  events(batch: Batch): void {
    const { steps } = this.order.job.limits;
    let end = 0;
    while (end < batch.length && !this.isStuck && !(isStep(batch[end]) && ++this.steps > steps)) {
      this.isStuck = batch[end] === Event.Stuck;
      end = nextEvent(batch, end);
    }
    if (end > 0)
      this.post({ type: "events", batch: end < batch.length ? batch.slice(0, end) : batch });
    if (this.isStuck) throw new LimitReached("no progress");
    if (this.steps > steps) throw new LimitReached("steps");
    this.checkClock();
  }

  output(text: string): void {
    const room = Math.max(0, this.order.job.limits.outputCharacters - this.characters);
    this.characters += text.length;
    if (room > 0) this.post({ type: "output", text: text.slice(0, room) });
    if (text.length > room) throw new LimitReached("output");
    this.checkClock();
  }

  private checkClock(): void {
    if (Atomics.load(this.order.cancelled, 0) !== 0) throw new LimitReached("cancelled");
    if (performance.now() > this.deadline) throw new LimitReached("time");
  }
}

function isStep(code: Batch[number] | undefined): boolean {
  return (
    code === Event.Visit ||
    (typeof code === "number" && code >= Event.Splice && code <= Event.Compact)
  );
}
