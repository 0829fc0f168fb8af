import type { Snippet } from "../../../../source/snippet";
import * as Ruby from "../../syntax/tree";
import { FEATURE_BY_CONSTANT } from "../../constants";
import { isRelativeRequire, type Required } from "../file/required";
import { ancestorsOf, findAll, type Source } from "../file/source";
import type { Outline } from "../file/outline";
import { needsOf, writeDefinitions } from "./definitions";
import { identifiersIn } from "../words";
import { Code, type Replacement } from "./code";
import { type Delivered, literalReplacements, SUPPORT, writeInputs } from "./inputs";

export interface Program {
  readonly source: Source;
  readonly required: Required;
  /** Top-level statements that are left out. */
  readonly dropped: readonly Ruby.Node[];
  readonly standsIn: boolean;
  /** What the project's other files define, which the program does not load by itself. */
  readonly others: Outline;
}

/** The file as it is, but for the files it requires, the statements left out and the inputs. */
export function programSnippet(program: Program, inputs: readonly Delivered[]): Snippet {
  const { source, required, dropped, standsIn, others } = program;
  const sources = [source, ...required.sources];
  const replacements = [
    ...literalReplacements(inputs),
    ...dropped.map((node) => blank(source, node)),
    ...sources.flatMap((one) => inlined(one, required)),
    ...required.sources.flatMap((one) =>
      findAll(one.program, (node) => isMainGuard(one, node)).map((node) => blank(one, node)),
    ),
    ...(standsIn ? [...sources.flatMap(standInBases), ...withoutRelativeRequires(sources)] : []),
  ];
  const code = new Code(replacements);
  const { length } = source.text;
  const isChanged = standsIn || inputs.some(({ input }) => input.origin !== "file");
  if (!isChanged) return code.copy(source, { start: 0, end: length }).build([]);

  // Magic comments count only ahead of all code.
  const [first] = source.program.statements.body;
  const start = first ? source.spanOf(first).start : 0;
  code.copy(source, { start: 0, end: start });
  if (standsIn) {
    code.line("IterationInputs.stand_in_for_libraries");
    const names = new Set(
      [...sources.map(({ text }) => text), ...inputs.map(({ input }) => input.value)].flatMap(
        identifiersIn,
      ),
    );
    for (const [name, feature] of FEATURE_BY_CONSTANT)
      if (names.has(name)) code.line(`require "${feature}"`);
    writeDefinitions(code, others.top, needsOf(others, others.top, [...names]));
  }
  writeInputs(code, inputs);
  return code.copy(source, { start, end: length }).build(SUPPORT);
}

/** The engine has no files, so what was not brought in beforehand cannot be required. */
export function withoutRelativeRequires(sources: readonly Source[]): Replacement[] {
  return sources.flatMap((source) =>
    findAll(source.program, isRelativeRequire).map((call) => blank(source, call)),
  );
}

function blank(source: Source, node: Ruby.Node): Replacement {
  return { ...source.spanOf(node), source, write: (code) => code.write("nil") };
}

/** `if __FILE__ == $0` is false in a file that is required. */
function isMainGuard(source: Source, node: Ruby.Node): boolean {
  if (!(node instanceof Ruby.IfNode)) return false;
  const test = source.textOf(node.predicate);
  return test.includes("__FILE__") && /\$0|\$PROGRAM_NAME/.test(test);
}

/** A required file goes ahead of the top-level statement that requires it. */
function inlined(source: Source, { loadedBy }: Required): Replacement[] {
  const calls = findAll(source.program, (node) => loadedBy.has(node));
  return calls.flatMap((call) => {
    const loaded = loadedBy.get(call);
    const statement = [call, ...ancestorsOf(source, call)].at(-3)!;
    const { start } = source.spanOf(statement);
    const write = (code: Code) => {
      if (loaded) code.statements(loaded, loaded.program.statements.body);
    };
    return [{ start, end: start, source, write }, blank(source, call)];
  });
}

/** A missing constant stands in as a module, but a superclass has to be a class. */
function standInBases(source: Source): Replacement[] {
  return findAll(source.program, (node) => node instanceof Ruby.ClassNode).flatMap(
    ({ superclass }) => {
      if (!superclass) return [];
      const text = `(IterationInputs.base { ${source.textOf(superclass)} })`;
      return [{ ...source.spanOf(superclass), source, write: (code: Code) => code.write(text) }];
    },
  );
}
