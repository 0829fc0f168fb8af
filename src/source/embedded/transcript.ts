// Code that was copied from a terminal, with its prompts and results.
import type { Dialect, Span } from "../file";
import { type Piece, separatorAt } from "./part";

const RUBY_PROMPT = new RegExp(
  `^[ \\t]*(?:${[
    // irb(main):001:0>   irb(main):002*   shop(dev)>   [1] pry(main)>
    String.raw`(?:(?:irb|\[\d+\] pry)(?:#\d+)?\(.*?\)|[\w-]+\((?:dev|test|prod)\))(?::\d+){0,2}[>*"'/\]]`,
    // 3.2.2 :001 >
    String.raw`(?:[a-z]+-)?\d+\.\d+\.\d+[\w-]* :\d+[ ?"']?>`,
    ">>",
    String.raw`\?>`,
  ].join("|")})(?: |$)`,
);
const NODE_PROMPT = /^[ \t]*(?:>|\.{3,}|\|)(?: |$)/;
const NODE_FIRST_PROMPT = /^[ \t]*>(?: |$)/;
/** What a terminal shows ahead of the first prompt. */
const BANNER =
  /^\s*(?:$|\S*[$%] +(?:irb|pry|node|.*rails c)|Welcome to Node|Type "\.help"|Loading \w+ environment|=> )/;
const RESULT = /^[ \t]*=>(?: |$)/;
const CONSOLE_COMMAND = /^\s*(?:exit|quit|\.[a-z]+)\s*$/;
/** JavaScript would read such a line as the rest of the statement before it. */
const CONTINUES = /^\s*(?:[[(`+-]|\/(?![/*]))/;

export interface Transcript {
  readonly dialect: Dialect | undefined;
  readonly pieces: readonly Piece[];
}

/** A program never starts with a prompt, though a comment or a string in it may hold one. */
export function startsWithPrompt(text: string): boolean {
  const first = text
    .slice(0, 2000)
    .split(/\r?\n/)
    .find((line) => !BANNER.test(line));
  return first !== undefined && (RUBY_PROMPT.test(first) || NODE_FIRST_PROMPT.test(first));
}

/** The code in some lines. Once a prompt has been seen, a line without one is output. */
export function readTranscript(text: string, lines: readonly Span[]): Transcript {
  const texts = lines.map(({ start, end }) => text.slice(start, end));
  const isNode = NODE_FIRST_PROMPT.test(texts.find((line) => !BANNER.test(line)) ?? "");
  const prompt = isNode ? NODE_PROMPT : RUBY_PROMPT;
  const first = texts.findIndex((line) => prompt.test(line));
  const pieces = lines.flatMap(({ start, end }, k): Piece[] => {
    const line = texts[k]!;
    if (first < 0) return RESULT.test(line) ? [] : [{ start, end }];
    // Whoever copies with the mouse often starts after the first prompt.
    if (k < first) return BANNER.test(line) ? [] : [{ start, end }];
    const width = prompt.exec(line)?.[0].length;
    if (width === undefined || CONSOLE_COMMAND.test(line.slice(width))) return [];
    const needsSeparator = NODE_FIRST_PROMPT.test(line) && CONTINUES.test(line.slice(width));
    return [...(needsSeparator ? [separatorAt(start)] : []), { start: start + width, end }];
  });
  return { dialect: first < 0 ? undefined : isNode ? "js" : "rb", pieces };
}

/** The prompt for a line that is added below one with the given prompt. */
export function continuationOf(prompt: string): string {
  return prompt.replace(/(^|> )> $/, "$1... ");
}
