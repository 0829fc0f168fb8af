import { readFileSync } from "node:fs";

const INTERFACE = /^interface (\w+)(?:<.*?>)?(?: extends (.+?))? \{$([^]*?)^\}/gm;
const MEMBER = /^ {4}(?:readonly |get |set )?([a-z]\w*)[?(<:]/gm;
const NODES = ["CharacterData", "Text", "DocumentFragment", "Document", "HTMLElement"];
const OTHERS = ["Attr", "Event", "TreeWalker"];

/**
 * The names of the DOM's members, from TypeScript's declarations. The model reports the use of any
 * that it lacks. Each list is one string, and leaves out what the model's class inherits.
 */
export function domMembers() {
  const text = readFileSync("node_modules/typescript/lib/lib.dom.d.ts", "utf8");
  const interfaces = new Map([...text.matchAll(INTERFACE)].map((match) => [match[1], match]));
  const membersOf = (name) => {
    const [, , bases = "", body = ""] = interfaces.get(name) ?? [];
    const own = [...body.matchAll(MEMBER)].map((match) => match[1]);
    // A handler such as `onclick` is a plain property in the model.
    const all = [...own, ...bases.split(", ").filter(Boolean).flatMap(membersOf)];
    return [...new Set(all)].filter((member) => !/^on[a-z]+$/.test(member));
  };
  const beyond = (base) => (name) => {
    const inherited = new Set(name === base ? [] : membersOf(base));
    return [
      name,
      membersOf(name)
        .filter((member) => !inherited.has(member))
        .join(" "),
    ];
  };
  const tagMap = interfaces.get("HTMLElementTagNameMap")[3];
  const tags = Object.fromEntries([...tagMap.matchAll(/"(\w+)": (\w+);/g)].map((m) => m.slice(1)));
  const members = [
    ...Object.values(tags).map(beyond("HTMLElement")),
    ...["Node", ...NODES].map(beyond("Node")),
    ...OTHERS.map((name) => [name, membersOf(name).join(" ")]),
  ];
  return { tags, members: Object.fromEntries(members) };
}
