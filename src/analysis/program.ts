import { Program } from "../project/program";
import { Budget } from "./budget";
import { evaluate } from "./flow/evaluate";

/**
 * A program whose code can be run on terms. The evaluator's parts call it back through here, so
 * they need not import each other.
 */
export class AnalyzedProgram extends Program {
  readonly evaluate = evaluate;
  readonly budget = new Budget(this.main);
}
