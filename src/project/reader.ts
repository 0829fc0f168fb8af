import type { Lowered } from "../ir/module";
import type { ReadSource, SourceFile } from "../source/file";

/** How a language's files are read, and how they find each other. */
export interface Reader {
  /** Throws `ParseError`. */
  lower(file: SourceFile): Lowered;
  /** The file that a specifier names, if it is one of the project's own. */
  resolve(specifier: string, from: SourceFile, read: ReadSource): Promise<SourceFile | undefined>;
  /** The base names of the files in which convention puts a class of this name. */
  fileNamesFor(className: string): readonly string[];
  /** A quick look at the text, which only chooses the files that are worth parsing. */
  definedNames(text: string): Iterable<string>;
}
