import type { Code } from "../../ir/code";
import type { Term } from "../../ir/term";
import type { Path } from "./path";
import type { SymbolicRun } from "./run";

const MOST_OPERAND_PATHS = 4;

export function evaluateOn(code: Code, paths: readonly Path[], run: SymbolicRun): Path[] {
  if (paths.length === 1) return run.evaluate(code, paths[0]!);
  return paths.flatMap((path) => run.evaluate(code, path));
}

/** Evaluates operands in order, and hands their values on for each path that results. */
export function withValues(
  codes: readonly Code[],
  path: Path,
  run: SymbolicRun,
  proceed: (path: Path, values: Term[]) => Path[],
): Path[] {
  const values: Term[] = [];
  for (const code of codes) {
    let paths = run.evaluate(code, path);
    const isLast = values.length === codes.length - 1;
    if (!isLast || paths.length > MOST_OPERAND_PATHS) paths = run.merge(paths);
    if (paths.length !== 1) {
      const rest = codes.slice(values.length + 1);
      return paths.flatMap((next) => {
        const known = [...values, next.value];
        return withValues(rest, next, run, (last, more) => proceed(last, [...known, ...more]));
      });
    }
    path = paths[0]!;
    values.push(path.value);
  }
  return proceed(path, values);
}

export function splitAll(paths: readonly Path[]): [passed: Path[], failed: Path[]] {
  const passed: Path[] = [];
  const failed: Path[] = [];
  for (const path of paths) {
    const [ifTrue, ifFalse] = path.split();
    if (ifTrue) passed.push(ifTrue);
    if (ifFalse) failed.push(ifFalse);
  }
  return [passed, failed];
}
