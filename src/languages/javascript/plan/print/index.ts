// Writes inputs as expressions that a person could have typed.
import {
  type Action,
  type Callable,
  type Collection,
  type Datum,
  type Field,
  type Instance,
  LOCALS,
  type Path,
  type PathStep,
  type Table,
} from "../../../../inputs/datum";
import type { Class } from "../../../../ir/code";
import { nodeText, storedKeys } from "./dom";
import {
  accessText,
  arrowText,
  COMPUTED,
  listText,
  literalText,
  objectText,
  type Property,
} from "./text";

/** What things are called in the snippet. */
export interface Naming {
  root(root: Path["root"]): string;
  class(cls: Class): string | undefined;
  local(name: string): string;
}

const CONSTRUCTORS: Readonly<Record<string, string>> = {
  set: "Set",
  map: "Map",
  entries: "URLSearchParams",
};
const PARAMETERS = ["item", "second", "third"];

export class Printer {
  constructor(private readonly naming: Naming) {}

  /** `name` is that of the input, where the datum is a whole one. */
  readonly print = (datum: Datum, name?: string): string => {
    const { print } = this;
    switch (datum.form) {
      case "scalar":
        if (datum.kind === "undefined") return "undefined";
        return datum.kind === "date"
          ? `new Date("${new Date(Number(datum.value)).toISOString().slice(0, 10)}")`
          : literalText(datum.value);
      case "collection":
      case "table":
        return this.collection(datum);
      case "object":
        return datum.kind === "node"
          ? nodeText(datum, print, name === "document" ? "#document" : "")
          : this.object(datum);
      case "function":
        return this.callable(datum);
      case "path":
        return datum.steps.reduce(
          (text, step) => this.step(text, step),
          datum.root.from === "local"
            ? this.naming.local(datum.root.name)
            : this.naming.root(datum.root),
        );
      case "stand-in":
        return `standIn(${literalText(datum.name)})`;
      case "encoded":
        if (datum.format === "json") return `JSON.stringify(${print(datum.value)})`;
        return `${datum.format === "url" ? '"https://example.com/?" + ' : "String"}(${print(datum.value)})`;
      case "promise":
        return `Promise.resolve(${print(datum.value)})`;
      case "link":
        return print(datum.value);
      case "fail":
        return 'fail("made to fail")';
      case "choice": {
        const subject =
          parameterAt(datum.position) + (datum.field ? accessText(datum.field.name) : "");
        const test = (keys: readonly Datum[]) =>
          keys.length === 1
            ? `${subject} === ${print(keys[0]!)}`
            : `${this.list(keys)}.includes(${subject})`;
        return datum.cases.reduceRight((other, [keys, answer]) => {
          const text = print(answer);
          if (text === other) return text;
          return text === "true" && other === "false"
            ? test(keys)
            : `${test(keys)} ? ${text} : ${other}`;
        }, print(datum.otherwise));
      }
      default:
        return this.action(datum);
    }
  };

  private list(items: readonly Datum[]): string {
    return listText(items.map((item) => this.print(item)));
  }

  private properties(fields: readonly Field[]): Property[] {
    return fields
      .filter(({ value }) => value.form !== "link")
      .map(({ name, value }) => [name, this.print(value)]);
  }

  private withLinks(text: string, fields: readonly Field[]): string {
    const links = fields
      .filter(({ value }) => value.form === "link")
      .map(({ name, value }): Property => [name, arrowText("", this.print(value))]);
    return links.length === 0 ? text : `linked.later(${text}, ${objectText(links)})`;
  }

  private object({ cls, fields, standsIn }: Instance): string {
    const properties = this.properties(fields);
    const rest = properties.length > 0 ? `, ${objectText(properties)}` : "";
    const type = cls && ("form" in cls ? this.print(cls) : this.naming.class(cls));
    return this.withLinks(
      type
        ? `instance(${type}${rest})`
        : standsIn
          ? `standIn(${literalText(standsIn)}${rest})`
          : objectText(properties),
      fields,
    );
  }

  private collection(datum: Collection | Table): string {
    const { kind, cls } = datum;
    if (datum.form === "collection" && kind === "storage")
      return `storage(${this.list(storedKeys(datum))})`;
    const builtIn =
      kind === "record" ? Object : kind === "list" ? Array : kind === "set" ? Set : Map;
    const fields = datum.fields.filter(({ name }) => !(name in builtIn.prototype));
    if (datum.form === "table" && kind === "record") {
      const entries = datum.entries.map(([key, value]) => ({
        name: key.form === "scalar" ? String(key.value) : COMPUTED + this.print(key),
        value,
      }));
      return this.object({ form: "object", kind, fields: [...fields, ...entries] });
    }
    const items =
      datum.form === "table"
        ? listText(datum.entries.map((entry) => this.list(entry)))
        : this.list(datum.items);
    const text =
      kind === "list" ? items : `new ${CONSTRUCTORS[kind]}(${items === "[]" ? "" : items})`;
    const extras = objectText(this.properties(fields));
    const type = cls && this.naming.class(cls);
    return this.withLinks(
      type
        ? `holding(instance(${type}, ${extras}), ${text})`
        : extras === "{}"
          ? text
          : `Object.assign(${text}, ${extras})`,
      fields,
    );
  }

  private callable({ answers, actions, isSame, label }: Callable): string {
    const [first] = answers;
    const positions = [first, ...actions].flatMap((one) =>
      one?.form === "choice" || one?.form === "call-back" ? one.position : [],
    );
    const parameters = Array.from({ length: Math.max(-1, ...positions) + 1 }, (_, at) =>
      parameterAt(at),
    ).join(", ");
    const isPlain =
      actions.length === 0 &&
      answers.every(
        ({ form }) => form !== "fail" && form !== "choice" && form !== "link" && form !== "path",
      );
    if ((answers.length > 1 || isSame) && isPlain)
      return `inTurn(${this.list(answers).slice(1, -1)})`;
    const result = answers.length > 1 ? "next()()" : first && this.print(first);
    const steps = actions.map((action) => this.action(action));
    const body = result ? [...steps, `return ${result}`] : steps;
    const text =
      steps.length === 0 && result
        ? arrowText(parameters, result)
        : `(${parameters}) => ${blockText(body)}`;
    if (answers.length > 1)
      return `((next) => ${text})(inTurn(${answers.map((one) => arrowText("", this.print(one))).join(", ")}))`;
    if (!label) return text;
    // An arrow keeps the `this` around it, and takes its name from a property.
    return body.length === 0 ? `function ${label}() {}` : `({ ${label}: ${text} }).${label}`;
  }

  private action(action: Action): string {
    const args = "args" in action ? this.list(action.args).slice(1, -1) : "";
    const calls = "calls" in action ? action.calls.map((call) => this.action(call)) : [];
    const [element, join, handle] = [LOCALS.element, LOCALS.join, LOCALS.handle].map(
      this.naming.local,
    );
    switch (action.form) {
      case "call":
        return `${this.print(action.callee)}${action.method ? accessText(action.method) : ""}(${args})`;
      case "call-back":
        return `${parameterAt(action.position)}(${args})`;
      case "reenter": {
        const held = action.element ? [`const ${element} = ${this.print(action.element)}`] : [];
        return `standIn.${action.repeats ? "always" : "once"}(${literalText(action.supposes)}, () => ${blockText([...held, ...calls])})`;
      }
      case "set-up":
        return `() => ${blockText([`let ${handle}`, `const ${join} = () => (${handle} = ${calls[0]})`, `${join}()`, ...calls.slice(1)])}`;
    }
  }

  private step(owner: string, step: PathStep): string {
    if (step.by === "field") return owner + accessText(step.name);
    if (step.by === "call") return `${owner}(${this.list(step.args).slice(1, -1)})`;
    if (step.by === "key")
      return step.kind === "map"
        ? `${owner}.get(${this.print(step.key)})`
        : `${owner}[${this.print(step.key)}]`;
    const part = step.by === "own-key" ? "keys" : "values";
    if (step.kind === "list" || step.kind === "tuple") return `${owner}[${step.slot}]`;
    return step.kind === "record"
      ? `Object.${part}(${owner})[${step.slot}]`
      : `[...${owner}.${part}()][${step.slot}]`;
  }
}

function parameterAt(position: number): string {
  return PARAMETERS[position] ?? `argument${position + 1}`;
}

function blockText(statements: readonly string[]): string {
  return statements.length === 0 ? "{}" : `{ ${statements.join("; ")}; }`;
}
