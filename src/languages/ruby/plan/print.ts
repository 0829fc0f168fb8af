// Writes inputs as expressions that a person could have typed.
import {
  type Action,
  type Callable,
  type Collection,
  type Datum,
  type Field,
  LOCALS,
  type Path,
  type Table,
} from "../../../inputs/datum";
import type { Class } from "../../../ir/code";
import { keyNotation, labelNotation, stringNotation, symbolNotation } from "./write/notation";

const PARAMETERS = ["item", "second", "third"];

export class Printer {
  /** With `usesDates`, a date is a `Date` and not a `Time`, since the two cannot be compared. */
  constructor(
    private readonly rootText: (root: Path["root"]) => string,
    private readonly usesDates: boolean,
  ) {}

  /** A member is what a method gives; a lambda there is that method's body. */
  print(datum: Datum, isMember = false): string {
    switch (datum.form) {
      case "scalar":
        return this.scalar(datum);
      case "collection":
      case "table":
        return this.collection(datum);
      case "object": {
        const { cls, fields } = datum;
        return `Fake(${[...(cls ? ["form" in cls ? this.print(cls) : pathOf(cls)] : []), ...this.fields(fields)].filter(Boolean).join(", ")})`;
      }
      case "function":
        return this.callable(datum, isMember);
      case "path":
        return this.path(datum);
      case "stand-in":
        return "Fake()";
      case "encoded":
        return `JSON.generate(${this.print(datum.value)})`;
      case "promise":
        return this.print(datum.value);
      case "link":
        return isMember ? `Later { ${this.print(datum.value)} }` : this.print(datum.value);
      case "fail":
        return `raise(${datum.errors[0] ?? '"made to fail"'})`;
      case "choice": {
        const { position, field, cases, otherwise } = datum;
        const subject =
          parameterAt(position) +
          (!field ? "" : field.isEntry ? `[${this.key(field.name)}]` : `.${field.name}`);
        return cases.reduceRight((other, [keys, answer]) => {
          const test =
            keys.length === 1
              ? `${subject} == ${this.list(keys)}`
              : `[${this.list(keys)}].include?(${subject})`;
          const text = this.print(answer);
          if (text === other) return text;
          return text === "true" && other === "false" ? test : `${test} ? ${text} : ${other}`;
        }, this.print(otherwise));
      }
      default:
        return this.action(datum);
    }
  }

  private scalar({ kind, value }: Datum & { form: "scalar" }): string {
    if (typeof value === "string")
      return kind === "symbol" ? symbolNotation(value.replace(/^:/, "")) : stringNotation(value);
    if (kind !== "date") return String(value ?? "nil");
    const date = new Date(Number(value));
    return `${this.usesDates ? "Date.new" : "Time.utc"}(${date.getUTCFullYear()}, ${date.getUTCMonth() + 1}, ${date.getUTCDate()})`;
  }

  private key(name: string): string {
    return name.startsWith(":") ? symbolNotation(name.slice(1)) : stringNotation(name);
  }

  private list(items: readonly Datum[]): string {
    return items.map((item) => this.print(item)).join(", ");
  }

  /** A fake takes any call, so a method whose result goes unused needs no mention. */
  private fields(fields: readonly Field[]): string[] {
    return fields.flatMap(({ name, value, isVariable }) => {
      const isIdle =
        value.form === "function" &&
        !isVariable &&
        value.actions.length === 0 &&
        value.answers.every(({ form }) => form === "stand-in");
      return isIdle
        ? []
        : labelNotation(name === "*" ? "method_missing" : name) +
            this.print(value, !isVariable || value.form === "link");
    });
  }

  private collection(datum: Collection | Table): string {
    const pairs =
      datum.form === "table"
        ? datum.entries.map(([key, value]) => keyNotation(this.print(key)) + this.print(value))
        : [];
    const text =
      datum.form === "collection"
        ? `${datum.kind === "set" ? "Set" : ""}[${this.list(datum.items)}]`
        : pairs.length > 0
          ? `{ ${pairs.join(", ")} }`
          : "{}";
    const fields = this.fields(datum.fields);
    const path =
      datum.cls?.declaration &&
      !/^(Array|Hash|Set)$/.test(datum.cls.path ?? "") &&
      pathOf(datum.cls);
    if (path) return `Fake(${[path, ...fields].join(", ")}).replace(${text})`;
    return fields.length > 0 ? `Fake(${[text, ...fields].join(", ")})` : text;
  }

  private callable({ answers, actions, isSame }: Callable, isMember: boolean): string {
    const write = (answer: Datum | undefined, isBody: boolean) => {
      const isValue =
        !answer ||
        (answer.form !== "choice" &&
          answer.form !== "fail" &&
          ((answer.form !== "path" && answer.form !== "link") || answers.length === 1));
      if (isBody && isValue && actions.length === 0)
        return answer ? this.print(answer, answer.form === "link" && answers.length === 1) : "nil";
      const positions = [answer, ...actions].flatMap((one) =>
        one?.form === "choice" || one?.form === "call-back" ? one.position : [],
      );
      const names = Array.from({ length: Math.max(-1, ...positions) + 1 }, (_, at) =>
        parameterAt(at),
      );
      const parameters = [
        ...names,
        ...(positions.some((position) => position < 0) ? ["&block"] : []),
      ].join(", ");
      const body = [
        ...actions.map((action) => this.action(action)),
        ...(answer ? [this.print(answer)] : []),
      ].join("; ");
      if (isBody) return `->${parameters && `(${parameters})`} { ${body} }`;
      return body ? `proc { ${parameters && `|${parameters}| `}${body} }` : "proc {}";
    };
    return answers.length > 1 || (isSame && !isMember && answers[0]?.form !== "link")
      ? `InTurn(${answers.map((answer) => write(answer, true)).join(", ")})`
      : write(answers[0], isMember);
  }

  private action(action: Action): string {
    const calls = "calls" in action ? action.calls.map((call) => this.action(call)) : [];
    const { element, join, handle } = LOCALS;
    switch (action.form) {
      case "call": {
        // Without its braces, a last hash does for keywords too.
        const args = [
          ...action.args.map((arg, at) =>
            arg.form === "table" && at === action.args.length - 1
              ? this.print(arg).replace(/^\{ (.*) \}$/, "$1")
              : this.print(arg),
          ),
          ...(action.block ? [`&${this.print(action.block)}`] : []),
        ];
        return `${this.print(action.callee)}.${action.method ?? "call"}(${args.join(", ")})`;
      }
      case "call-back":
        return `${action.position < 0 ? "block" : parameterAt(action.position)}.call(${this.list(action.args)})`;
      case "reenter": {
        const held = action.element ? [`${element} = ${this.print(action.element)}`] : [];
        return `${action.repeats ? "Always" : "Once"}(${stringNotation(action.supposes)}) { ${[...held, ...calls].join("; ")} }`;
      }
      case "set-up":
        return `-> { ${[`${handle} = nil`, `${join} = -> { ${handle} = ${calls[0]} }`, `${join}.call`, ...calls.slice(1)].join("; ")} }`;
    }
  }

  private path({ root, steps }: Path): string {
    return steps.reduce((owner, step, at) => {
      switch (step.by) {
        case "field":
          return !step.isVariable
            ? `${owner}.${step.name}`
            : owner === "self"
              ? `@${step.name}`
              : `${owner}.instance_variable_get(:@${step.name})`;
        case "call": {
          const before = steps[at - 1];
          const method = before?.by === "field" && !before.isVariable ? owner : `${owner}.call`;
          return step.args.length > 0 ? `${method}(${this.list(step.args)})` : method;
        }
        case "key":
          return `${owner}[${this.print(step.key)}]`;
        default:
          return `${owner}${step.by === "own-key" ? ".keys" : step.kind === "map" ? ".values" : step.kind === "set" ? ".to_a" : ""}[${step.slot}]`;
      }
    }, this.rootText(root));
  }
}

function pathOf(cls: Class): string {
  return cls.path === "Object" || cls.instances ? "" : (cls.path ?? "");
}

function parameterAt(position: number): string {
  return PARAMETERS[position] ?? `argument${position + 1}`;
}
