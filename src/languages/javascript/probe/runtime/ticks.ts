// The queue of `process.nextTick`. Node empties it after each macrotask, ahead of promise jobs.
import { append, bare } from "../natives";
import { watchPromise } from "./rejections";

let queue = bare<() => unknown>();
let promisesGoFirst = false;

export function nextTick(task: () => unknown): void {
  append(queue, task);
}

export function startAsModule(): void {
  promisesGoFirst = true;
}

/** Runs every tick, and those that they add. False if none ran. */
export function runTicks(): boolean {
  if (promisesGoFirst) return (promisesGoFirst = false);
  const hasWork = queue.length > 0;
  while (queue.length > 0) {
    const tasks = queue;
    queue = bare();
    for (let index = 0; index < tasks.length; index++) watchPromise(tasks[index]!());
  }
  return hasWork;
}
