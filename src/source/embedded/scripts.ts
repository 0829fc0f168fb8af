// The <script> blocks of pages and components.
import { Parser } from "htmlparser2";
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
/** In a component, a script inside one of these belongs to the page that is rendered. */
const MARKUP = new Set(["template", "svelte:head"]);
const FRONT_MATTER = /^(\s*---)([^]*?\n)[ \t]*---/;

/** Classic scripts share their variables, so they are one program. Each module is its own. */
export function partsOfPage(text: string): Part[] {
  const scripts = scriptsIn(text, "page", "js");
  const modules = scripts.filter(({ isModule }) => isModule).map((script) => [script]);
  return [scripts.filter(({ isModule }) => !isModule), ...modules].flatMap(joined);
}

/** In Vue and Svelte, the instance's script sees what the module's script declares. */
export function partsOfComponent(text: string): Part[] {
  return joined(scriptsIn(text, "component", "js"));
}

/** The front matter runs on the server and each script in the browser. Both may be TypeScript. */
export function partsOfAstro(text: string): Part[] {
  const [whole = "", opening = "", code] = FRONT_MATTER.exec(text) ?? [];
  const markup = blankAround(text, [{ start: whole.length, end: text.length }]);
  const scripts = scriptsIn(markup, "component", "ts").flatMap((script) => joined([script]));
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

function scriptsIn(text: string, holder: "page" | "component", usual: Dialect): Script[] {
  const scripts: Script[] = [];
  let open: Omit<Script, "end"> | undefined;
  let end = 0;
  let markupDepth = 0;
  const isMarkup = (name: string) => holder === "component" && MARKUP.has(name);
  const parser: Parser = new Parser(
    {
      onopentag(name, attributes) {
        if (isMarkup(name)) markupDepth++;
        const dialect = name === "script" && markupDepth === 0 && dialectOfTag(attributes, usual);
        end = parser.endIndex + 1;
        if (dialect) open = { start: end, dialect, isModule: attributes.type === "module" };
      },
      ontext(chunk) {
        end += chunk.length;
      },
      onclosetag(name) {
        if (isMarkup(name)) markupDepth--;
        if (open && text.slice(open.start, end).trim() !== "") scripts.push({ ...open, end });
        open = undefined;
      },
    },
    { decodeEntities: false, recognizeSelfClosing: holder === "component" },
  );
  parser.end(text);
  return scripts;
}

/** Nothing for data, templates and other languages, and for a block that `src` overrides. */
function dialectOfTag(attributes: Record<string, string>, usual: Dialect): Dialect | undefined {
  const { lang, type = "", src } = attributes;
  if (src !== undefined) return undefined;
  if (lang) return dialectLabelled(lang);
  const name = type.split(";")[0]!.trim().toLowerCase();
  const dialect = DIALECT_BY_TYPE.find(([pattern]) => pattern.test(name))?.[1];
  return dialect === "js" ? usual : dialect;
}
