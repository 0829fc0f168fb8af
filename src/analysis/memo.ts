import type { AnalyzedProgram } from "./program";

/** Remembers a question's answers for as long as the program lives. */
export function remembered<K, V>(
  answer: (program: AnalyzedProgram, key: K) => V,
): (program: AnalyzedProgram, key: K) => V {
  const answersByProgram = new WeakMap<AnalyzedProgram, Map<K, V>>();
  return (program, key) => {
    let answers = answersByProgram.get(program);
    if (!answers) answersByProgram.set(program, (answers = new Map()));
    if (!answers.has(key)) answers.set(key, answer(program, key));
    return answers.get(key)!;
  };
}
