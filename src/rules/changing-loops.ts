import { targetsOf } from "../analysis/loops/targets";
import { mayConcernRules } from "../analysis/loops/screening";
import type { ReadAsset } from "../platform";
import type { Place, ReadSource, SourceFile } from "../source/file";
import { analyze } from "./apply";
import { placeOfCode } from "./present";

/** The loops that may change their collection, whether or not a rule objects. Throws `ParseError`. */
export async function changingLoops(
  file: SourceFile,
  readAsset: ReadAsset,
  readSource?: ReadSource,
): Promise<Place[]> {
  const { program } = await analyze(file, readAsset, readSource);
  return program.main.loops
    .filter((loop) => mayConcernRules(loop, program) && targetsOf(loop, program).length > 0)
    .map(placeOfCode);
}
