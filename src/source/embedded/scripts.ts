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

/** Uses the tokenizer alone: building the tree would take quadratic time on unclosed tags. */
function scriptsIn(text: string, holder: "page" | "component", usual: Dialect): Script[] {
  const scripts: Script[] = [];
  const nameAt = (start: number, end: number) => text.slice(start, end).toLowerCase();
  const isMarkup = (name: string) => holder === "component" && MARKUP.has(name);
  let tag = { name: "", attribute: "", attributes: new Map<string, string>() };
  let open: Omit<Script, "end"> | undefined;
  let markupDepth = 0;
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
        if (isMarkup(name)) markupDepth++;
        const dialect = name === "script" && markupDepth === 0 && dialectOfTag(attributes, usual);
        const isModule = attributes.get("type") === "module";
        if (dialect) open = { start: end + 1, dialect, isModule };
      },
      onclosetag(start, end) {
        if (isMarkup(nameAt(start, end)) && markupDepth > 0) markupDepth--;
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
