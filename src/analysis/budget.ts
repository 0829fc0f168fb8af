import type { Module } from "../ir/module";

const STEPS_FOR_ANY_FILE = 400_000;
const STEPS_PER_NODE = 10;

/**
 * The work that the analysis of one file may take. It is counted in steps and not in time, so a
 * file gets the same diagnostics on every machine.
 */
export class Budget {
  private left: number;

  constructor({ root }: Module) {
    this.left = STEPS_FOR_ANY_FILE + STEPS_PER_NODE * (root.last - root.first);
  }

  get isSpent(): boolean {
    return this.left < 0;
  }

  spend(steps: number): void {
    this.left -= steps;
  }
}
