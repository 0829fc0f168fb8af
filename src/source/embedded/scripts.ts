// The <script> blocks of pages and components.
import { Tokenizer } from "htmlparser2";
import type { Dialect, Span } from "../file";
import { blankAround, dialectLabelled, type Part, separatorAt } from "./part";

interface Script extends Span {
  readonly dialect: Dialect;
  readonly isModule: boolean;
}

const DIALECT_BY_TYPE: readonly [type: RegExp, dialect: Dialect][] = [
  [/^(|module|(text|application)\/(x-)?(java|ecma)script)$/, "js"],
  [/^text\/(babel|jsx)$/, "jsx"],
  [/^(ts|(text|application)\/typescript)$/, "ts"],
];
const FRONT_MATTER = /^(\s*---)([^]*?\n)[ \t]*---/;

/** Classic scripts share their variables, so they are one program. Each module is its own. */
export function partsOfPage(text: string): Part[] {
  const scripts = scriptsIn(text, "js");
  const modules = scripts.filter(({ isModule }) => isModule).map((script) => [script]);
  return [scripts.filter(({ isModule }) => !isModule), ...modules].flatMap(joined);
}

/** A Vue file is a row of blocks. A script inside one of them is markup, or a sample in `<docs>`. */
export function partsOfVue(text: string): Part[] {
  return joined(scriptsIn(text, "js", (name) => name !== "script"));
}

/** The instance's script sees what the module's declares. One in the head belongs to the page. */
export function partsOfSvelte(text: string): Part[] {
  return joined(scriptsIn(text, "js", (name) => name === "svelte:head"));
}

/** The front matter runs on the server and each script in the browser. Both may be TypeScript. */
export function partsOfAstro(text: string): Part[] {
  const [whole = "", opening = "", code] = FRONT_MATTER.exec(text) ?? [];
  const markup = blankAround(text, [{ start: whole.length, end: text.length }]);
  const scripts = scriptsIn(markup, "ts").flatMap((script) => joined([script]));
  if (code === undefined) return scripts;
  const span = { start: opening.length, end: opening.length + code.length };
  return [{ ...span, dialect: "ts", pieces: [span] }, ...scripts];
}

function joined(scripts: readonly Script[]): Part[] {
  const last = scripts.at(-1);
  if (!last) return [];
  const isTyped = scripts.some(({ dialect }) => dialect.startsWith("ts"));
  const hasJsx = scripts.some(({ dialect }) => dialect.endsWith("x"));
  const dialect = `${isTyped ? "ts" : "js"}${hasJsx ? "x" : ""}` as const;
  const pieces = scripts.flatMap(({ start, end }, k) => [
    // The `>` of the opening tag: a line comment may reach to the closing tag before it.
    ...(k > 0 ? [separatorAt(start - 1)] : []),
    { start, end },
  ]);
  return [{ start: scripts[0]!.start, end: last.end, dialect, pieces }];
}

/** Uses the tokenizer alone: building the tree would take quadratic time on unclosed tags. */
function scriptsIn(text: string, usual: Dialect, hidesScripts = (_tag: string) => false): Script[] {
  const scripts: Script[] = [];
  const nameAt = (start: number, end: number) => text.slice(start, end).toLowerCase();
  let tag = { name: "", attribute: "", attributes: new Map<string, string>() };
  let open: Omit<Script, "end"> | undefined;
  let hiding = { name: "", depth: 0 };
  const close = (end: number) => {
    if (open && text.slice(open.start, end).trim() !== "") scripts.push({ ...open, end });
    open = undefined;
  };
  const ignore = () => {};
  const tokenizer = new Tokenizer(
    { decodeEntities: false },
    {
      onopentagname(start, end) {
        tag = { name: nameAt(start, end), attribute: "", attributes: new Map() };
      },
      onattribname: (start, end) => tag.attributes.set((tag.attribute = nameAt(start, end)), ""),
      onattribdata: (start, end) => tag.attributes.set(tag.attribute, nameAt(start, end)),
      onopentagend(end) {
        const { name, attributes } = tag;
        if (hiding.depth === 0 && hidesScripts(name)) hiding = { name, depth: 1 };
        else if (name === hiding.name) hiding.depth++;
        const dialect = name === "script" && hiding.depth === 0 && dialectOfTag(attributes, usual);
        const isModule = attributes.get("type") === "module";
        if (dialect) open = { start: end + 1, dialect, isModule };
      },
      onclosetag(start, end) {
        if (hiding.depth > 0 && nameAt(start, end) === hiding.name) hiding.depth--;
        close(start - "</".length);
      },
      onend: () => close(text.length),
      onattribend: ignore,
      onattribentity: ignore,
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onselfclosingtag: ignore,
      ontext: ignore,
      ontextentity: ignore,
    },
  );
  tokenizer.write(text);
  tokenizer.end();
  return scripts;
}

/** Nothing for data, templates and other languages, and for a block that `src` overrides. */
function dialectOfTag(attributes: Map<string, string>, usual: Dialect): Dialect | undefined {
  if (attributes.has("src")) return undefined;
  const lang = attributes.get("lang");
  if (lang) return dialectLabelled(lang);
  const name = (attributes.get("type") ?? "").split(";")[0]!.trim();
  const dialect = DIALECT_BY_TYPE.find(([pattern]) => pattern.test(name))?.[1];
  return dialect === "js" ? usual : dialect;
}
