import type { Input } from "../../../../inspect/plan";
import type { Span } from "../../../../source/file";
import type { Source } from "../file/source";
import { identifiersIn } from "../words";
import { stringNotation, symbolNotation } from "./notation";
import type { Code, Replacement } from "./code";

export const SUPPORT = ["ruby-inputs.rb"];

/** The local variable that holds an input which stands in for an expression. */
export const SUBSTITUTE = "__collection";

/** How an input's value gets to where the code reads it. */
export type Delivery =
  | { readonly to: "variable" | "block" | "self" | "super" | "substitute" | "set-up" }
  | { readonly to: "field"; readonly receiver: string; readonly field: string }
  | { readonly to: "constant"; readonly path: string }
  /** `path` is that of the constant which the literal is the value of. */
  | {
      readonly to: "literal";
      readonly source: Source;
      readonly span: Span;
      readonly path?: string | undefined;
    };

export interface Delivered {
  readonly input: Input;
  readonly delivery: Delivery;
}

/** The expression of an input, run so that its errors name it. */
function givenText({ name, value, origin }: Input): string {
  const body = /[#\n]/.test(value) ? `\n${value}\n` : ` ${value} `;
  const strict = origin === "user" ? ", strict: true" : "";
  return `IterationInputs.given(${stringNotation(name)}, self${strict}) {${body}}`;
}

export function writeInputs(code: Code, inputs: readonly Delivered[]): void {
  const isSetUp = ({ delivery }: Delivered) => delivery.to === "set-up";
  for (const one of mentionedFirst(inputs.filter((each) => !isSetUp(each)))) writeInput(code, one);
  code.line("IterationInputs.settle");
  for (const { input } of inputs.filter(isSetUp)) code.line(`${givenText(input)}.call`);
}

/** An expression may refer to other inputs, which must then have their values already. */
function mentionedFirst(inputs: readonly Delivered[]): Delivered[] {
  const ordered = new Set<Delivered>();
  const entered = new Set<Delivered>();
  const place = (one: Delivered) => {
    if (entered.has(one)) return;
    entered.add(one);
    const code = one.input.value.replace(
      /"(?:\\.|[^"#])*"|(?<![\w@])\w+[?!]?: |(?<!self)[.:]\w+/g,
      " ",
    );
    const mentioned = new Set(identifiersIn(code));
    for (const other of inputs)
      if (mentioned.has(identifiersIn(other.input.name)[0] ?? "")) place(other);
    ordered.add(one);
  };
  inputs.forEach(place);
  return [...ordered];
}

function writeInput(code: Code, { delivery, input }: Delivered): void {
  const { name } = input;
  const value = givenText(input);
  switch (delivery.to) {
    case "variable":
      return void code.line(`${name} = ${value}`);
    case "substitute":
      return void code.line(`${SUBSTITUTE} = ${value}`);
    case "block":
      return void code.line(
        `${name.startsWith("&") ? "" : `${name} = `}IterationInputs.block = ${value}`,
      );
    case "self":
      return void code.line(`replace(${value})`);
    case "super":
      return void code.line(`IterationInputs.answer_super(${value})`);
    case "field":
      return void code.line(
        `IterationInputs.assign(${delivery.receiver}, ${symbolNotation(delivery.field)}, ${value})`,
      );
    case "constant":
      return void code.line(`IterationInputs.define(${stringNotation(delivery.path)}, ${value})`);
  }
}

/** Puts each edited or generated value where the file has its literal. */
export function literalReplacements(inputs: readonly Delivered[]): Replacement[] {
  return inputs.flatMap(({ delivery, input }) => {
    if (delivery.to !== "literal" || input.origin === "file") return [];
    const { source, span } = delivery;
    return [
      {
        start: span.start,
        end: span.end,
        source,
        write: (code: Code) => code.writeInPlaceOf(source, span, `(${givenText(input)})`),
      },
    ];
  });
}
