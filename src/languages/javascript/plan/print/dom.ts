// A node for the model of the DOM: `dom("li.done", { textContent: "apple" }, [children])`.
import type { Collection, Datum, Field } from "../../../../inputs/datum";
import { table } from "../../../../ir/methods";
import { VOCABULARY } from "../vocabulary";
import { listText, literalText, objectText, type Property } from "./text";

const TAG_BY_LIST = table(
  ["options", "option"],
  ["rows", "tr"],
  ["cells", "td"],
  ["elements", "input"],
);
/** The model takes these as they are given, although it has them too. */
const PROPERTIES =
  /^(dataset|selectedIndex|nodeType|tagName|nodeName|inner(HTML|Text)|textContent)$/;
const OF_DOCUMENT = /^(getElementById|create\w+|body|head|documentElement)$/;

type Print = (datum: Datum) => string;

export function nodeText(node: Datum, print: Print, selector = ""): string {
  if (node.form === "path" || node.form === "link") return print(node);
  const attributes: Property[] = [];
  const properties: Property[] = [];
  const children: string[] = [];
  const addChildren = (datum: Datum, by?: string) => {
    const nodes =
      datum.form === "collection" ? datum.items : datum.form === "scalar" ? [] : [datum];
    children.push(...nodes.map((child) => nodeText(child, print, by)));
  };
  const add = ({ name: spelled, value, isLabel }: Field) => {
    const member = VOCABULARY.hostMembers.get(spelled);
    // The model has no namespaces, so such a method is its plain form with one more argument.
    const name = member ? spelled.replace(/NS$/, "") : spelled;
    const method = name === "classList" ? fieldOf(value, "contains") : value;
    const passed = passedCalls(method, name === spelled ? 0 : 1);
    if (name === "body") fieldsOf(value).forEach(add);
    else if (/^(getElement|querySelector)/.test(name))
      for (const [text, answer] of passed) addChildren(answer, selectorOf(name, text));
    else if (member?.elements) addChildren(value, TAG_BY_LIST.get(name));
    else if (name === "attributes") attributes.push(...attributesIn(value, print));
    else if (/^(get|has)Attribute$/.test(name))
      attributes.push(
        ...passed.map(([key, answer]): Property => [
          key,
          name === "getAttribute" ? print(answer) : '""',
        ]),
      );
    else if (name === "matches") selector += passed.map(([text]) => text).join("");
    else if (name === "classList")
      selector += [...passed.map(([text]) => text), ...textsIn(value)]
        .map((text) => `.${text}`)
        .join("");
    else if (member?.on !== "node" ? !/EventListener$/.test(name) : PROPERTIES.test(name))
      properties.push([isLabel ? "id" : name, print(value)]);
  };
  fieldsOf(node).forEach(add);
  if (attributes.length > 0) properties.push(["attributes", objectText(attributes)]);
  const isDocument =
    selector.startsWith("#document") ||
    (!selector && fieldsOf(node).some(({ name }) => OF_DOCUMENT.test(name)));
  const args = [
    literalText(isDocument ? "#document" : /^[a-z]/i.test(selector) ? selector : `div${selector}`),
    objectText(properties),
    listText(children),
  ];
  return `dom(${args.slice(0, children.length > 0 ? 3 : properties.length > 0 ? 2 : 1).join(", ")})`;
}

/** The keys of a storage are what its `key` was to give, where the code asks for them so. */
export function storedKeys(storage: Collection): readonly Datum[] {
  const key = fieldOf(storage, "key");
  const [answer] = key?.form === "function" ? key.answers : [];
  if (answer?.form === "choice") return [...answer.cases.map(([, text]) => text), answer.otherwise];
  return key?.form === "function" && key.answers.length > 1 ? key.answers : storage.items;
}

function fieldsOf(datum: Datum): readonly Field[] {
  return "fields" in datum ? datum.fields : [];
}

function fieldOf(datum: Datum, ...names: string[]): Datum | undefined {
  return fieldsOf(datum).find(({ name }) => names.includes(name))?.value;
}

function textsIn(datum: Datum): string[] {
  return datum.form === "collection"
    ? datum.items.flatMap((item) => (item.form === "scalar" ? String(item.value) : []))
    : [];
}

/** The calls that are to give something, each with its argument at this position. */
function passedCalls(datum: Datum | undefined, position: number): (readonly [string, Datum])[] {
  const calls = datum?.form === "function" ? datum.calls : [];
  return calls
    .filter(({ answer }) => answer.form !== "scalar" || answer.value)
    .map(({ args, answer }) => [String(args[position] ?? ""), answer]);
}

function attributesIn(list: Datum, print: Print): Property[] {
  return (list.form === "collection" ? list.items : []).map((attribute, at) => {
    const name = fieldOf(attribute, "name", "nodeName", "localName");
    const value = fieldOf(attribute, "value", "nodeValue");
    return [
      name?.form === "scalar" ? String(name.value) : `data-${at + 1}`,
      value ? print(value) : '""',
    ];
  });
}

/** A simple selector that the query would find: the last part of its first alternative. */
function selectorOf(query: string, text: string): string {
  const argument = text.trim();
  if (!argument) return "";
  if (query === "getElementById") return `#${argument}`;
  if (query === "getElementsByName") return `[name="${argument}"]`;
  if (query === "getElementsByClassName") return `.${argument.split(/\s+/).join(".")}`;
  return argument
    .split(",")[0]!
    .split(/[\s>+~]+/)
    .at(-1)!
    .replace(/:.*|\*/, "");
}
