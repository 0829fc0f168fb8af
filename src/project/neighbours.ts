// Ruby's autoloading and classic scripts use classes that they never import, and an element's
// class is seldom imported where the elements are walked. Such code is looked for by name, in the
// files nearest to the one being checked. The search is bounded, so it never reads a whole project.
import { dialectOf, languageOf, type ReadSource, type SourceFile } from "../source/file";
import { baseNameOf, foldersAround, joinPath } from "./paths";
import type { Reader } from "./reader";

const MOST_FOLDERS = 80;
/** A class's file is found by its name among all that are listed, but a method takes reading. */
const MOST_FILES_READ = 120;
/** A longer file is most likely a bundled library, which has a method of nearly any name. */
const LARGEST_FILE = 80_000;
/** What is installed, built or hidden, and tests, which define classes of their own. */
const NOT_SOURCE =
  /^(\.|(node_modules|vendor|dist|build|coverage|tmp|tests?|spec|__tests__)\/$)|\.(min|test|spec|d)\.\w+$/;

const namesByPath = new Map<string, { readonly text: string; readonly names: Set<string> }>();
const MOST_REMEMBERED = 4000;

export class Neighbours {
  private listing: Promise<string[]> | undefined;
  private index: Promise<[SourceFile, Set<string>][]> | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly reader: Reader,
    private readonly read: ReadSource,
  ) {}

  /** The nearest files that seem to define a class of this name. */
  async withClass(name: string): Promise<SourceFile[]> {
    const stems = this.reader.fileNamesFor(name);
    const paths = await (this.listing ??= this.list());
    const named = paths.filter((path) => stems.includes(baseNameOf(path).replace(/\.\w+$/, "")));
    const files = await Promise.all(named.slice(0, 2).map((path) => this.read(path)));
    const found = files.filter((file) => file && this.namesIn(file).has(name)) as SourceFile[];
    return found.length > 0 ? found : this.defining(name);
  }

  /** The files that seem to define a method or a class of this name, nearest first. */
  async defining(name: string): Promise<SourceFile[]> {
    const index = await (this.index ??= this.readNearest());
    return index.flatMap(([file, names]) => (names.has(name) ? [file] : []));
  }

  private async readNearest(): Promise<[SourceFile, Set<string>][]> {
    const paths = (await (this.listing ??= this.list())).slice(0, MOST_FILES_READ);
    const files = await Promise.all(paths.map((path) => this.read(path)));
    return files.flatMap((file) =>
      file && file.text.length <= LARGEST_FILE ? [[file, this.namesIn(file)]] : [],
    );
  }

  private namesIn({ path, text }: SourceFile): Set<string> {
    const known = namesByPath.get(path);
    if (known?.text === text) return known.names;
    if (namesByPath.size >= MOST_REMEMBERED) namesByPath.delete(namesByPath.keys().next().value!);
    const names = new Set(this.reader.definedNames(text));
    namesByPath.set(path, { text, names });
    return names;
  }

  /** The files of the same language: those in and below the file's folder, then further out. */
  private async list(): Promise<string[]> {
    const { file, read } = this;
    const paths: string[] = [];
    const seen = new Set<string>();
    for (const top of read.list ? foldersAround(file.path) : []) {
      const folders = [top];
      for (const folder of folders) {
        if (seen.has(folder)) continue;
        if (seen.size >= MOST_FOLDERS) return paths;
        seen.add(folder);
        const names = await read.list!(folder);
        // An empty listing around the file is the edge of the workspace.
        if (folder === top && names.length === 0) return paths;
        for (const name of names.toSorted()) {
          if (NOT_SOURCE.test(name)) continue;
          const path = joinPath(folder, name);
          const dialect = name.endsWith("/") ? undefined : dialectOf(name);
          if (name.endsWith("/")) folders.push(path);
          else if (dialect && languageOf(dialect) === languageOf(file.dialect)) paths.push(path);
        }
      }
    }
    return paths.filter((path) => path !== joinPath(file.path, ""));
  }
}
