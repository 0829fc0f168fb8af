// What JavaScript's built-in methods, and the members of the DOM, tell of the values around them.
import type { Kind } from "../../../inputs/value";
import type { HostMember, Signature, Vocabulary } from "../../../inputs/vocabulary";
import { SPREAD } from "../../../ir/build";
import { names, table } from "../../../ir/methods";
import { LIBRARY } from "../library";
import { isBuiltIn } from "./code/bindings";

const ofMath = (name: string) => [`Math.${name}`, { on: "number", op: name }] as const;
const ofObject = (op: string) =>
  [`Object.${op} _.${op}`, { on: "record", isUniversal: true, op }] as const;

const METHODS = table<Signature>(
  ["startsWith", { on: "text", takes: "text", op: "starts-with" }],
  ["endsWith", { on: "text", takes: "text", op: "ends-with" }],
  ["toLowerCase toLocaleLowerCase", { on: "text", op: "lower" }],
  ["toUpperCase toLocaleUpperCase", { on: "text", op: "upper" }],
  ["trim trimStart trimEnd", { on: "text", op: "trim" }],
  ["replace replaceAll normalize padStart padEnd repeat", { on: "text", op: "same" }],
  ["substring substr", { on: "text", op: "cut" }],
  ["charAt", { on: "text", op: "at" }],
  ["charCodeAt codePointAt localeCompare search", { on: "text", gives: "number" }],
  ["split", { on: "text", op: "split" }],
  ["match matchAll", { on: "text", op: "matches" }],
  ["test exec", { takes: "text", op: "matches" }],
  ["toFixed toPrecision", { on: "number", gives: "text" }],
  ["getTime", { on: "date", op: "same" }],
  [
    "getFullYear getMonth getDate getDay getHours getMinutes getSeconds",
    { on: "date", gives: "number" },
  ],
  ["toISOString toDateString toLocaleDateString", { on: "date", gives: "text" }],
  [
    "setDate setMonth setFullYear setHours setMinutes setSeconds setTime setUTCDate",
    { on: "date", op: "receiver" },
  ],
  ["toString toLocaleString String", { isUniversal: true, op: "text" }],
  ["valueOf bind Object.assign Promise.resolve Promise.all", { isUniversal: true, op: "receiver" }],
  ["Object.freeze Object.seal", { op: "freeze" }],
  ["Boolean", { op: "same" }],
  ["join", { on: "list", gives: "text" }],
  ["includes", { op: "includes" }],
  ["indexOf lastIndexOf", { op: "index-of" }],
  ["size", { op: "size" }],
  ["has", { on: "set", isWeak: true, op: "has" }],
  ["hasOwnProperty Object.hasOwn", { on: "record", isWeak: true, isUniversal: true, op: "has" }],
  ["get", { on: "map", op: "get" }],
  ["getAll", { on: "entries", gives: "list" }],
  ["keys", { on: "map", op: "keys" }],
  ["values", { on: "map", isWeak: true, op: "values" }],
  ["entries", { on: "list", isWeak: true, op: "entries" }],
  ...["keys", "values", "entries"].map(ofObject),
  [
    `Array.from ${SPREAD} _.compact _.uniq _.sortBy _.toArray`,
    { on: "list", isWeak: true, isUniversal: true, gives: "list", op: "copy" },
  ],
  ["Array.isArray _.isArray", { op: "is-list" }],
  ["_.isEmpty", { op: "empty" }],
  ["_.isNil _.isUndefined", { op: "missing" }],
  ["_.isEqual Object.is", { op: "equals" }],
  ["next", { op: "next" }],
  ["then catch finally", { op: "then" }],
  ["assert assert.ok", { op: "assert" }],
  ["JSON.parse", { op: "json" }],
  ["JSON.stringify encodeURIComponent decodeURIComponent", { gives: "text" }],
  ["parseFloat Number.parseFloat Number.parseInt", { on: "number", isWeak: true, op: "number" }],
  ["Date.now performance.now", { op: "now" }],
  [
    "path.join path.resolve path.relative path.basename path.dirname path.extname path.normalize",
    { on: "text", takes: "text", op: "same" },
  ],
  ...["abs", "floor", "ceil", "round", "sqrt", "hypot", "min", "max"].map(ofMath),
);

const CONSTRUCTORS: [string, Signature][] = [
  ["new Date", { on: "date", isWeak: true, op: "today" }],
  ["new RegExp", { on: "text", op: "pattern" }],
  ["new URL", { op: "url" }],
  ["new URLSearchParams", { op: "query" }],
];

const node = (member: Partial<HostMember> = {}): HostMember => ({ on: "node", ...member });

const HOST_MEMBERS = table<HostMember>(
  [
    "setAttribute removeAttribute toggleAttribute setAttributeNS removeAttributeNS removeAttributeNode",
    node(),
  ],
  ["classList dataset deleteRow deleteCell insertRow insertCell selectedIndex nodeType", node()],
  ["hasAttribute hasChildNodes", node({ gives: "boolean" })],
  [
    "getAttribute getAttributeNS tagName nodeName innerHTML innerText textContent",
    node({ gives: "text" }),
  ],
  ["appendChild removeChild insertBefore replaceChild", node({ takes: "node" })],
  ["getElementById querySelector createElement createTextNode cloneNode", node({ gives: "node" })],
  ["parentNode parentElement firstElementChild lastElementChild", node({ gives: "node" })],
  [
    "childNodes querySelectorAll getElementsByClassName getElementsByTagName getElementsByTagNameNS getElementsByName",
    node({ gives: "list", elements: "node" }),
  ],
  ["children options rows cells elements", node({ isWeak: true, gives: "list", elements: "node" })],
  [
    "firstChild lastChild nextSibling previousSibling nextElementSibling previousElementSibling",
    node({ isWeak: true, gives: "node" }),
  ],
  ["ownerDocument body head documentElement closest", node({ isWeak: true, gives: "node" })],
  ["attributes", node({ isWeak: true, gives: "list" })],
  [
    "remove append prepend before after replaceWith replaceChildren contains",
    node({ isWeak: true }),
  ],
  ["removeItem", { on: "storage" }],
  ["key", { on: "storage", isWeak: true, gives: "text" }],
);

export const VOCABULARY: Vocabulary = {
  methods: new Map([...METHODS, ...CONSTRUCTORS]),
  hostMembers: HOST_MEMBERS,
  kindByName: new Map<string, Kind>([
    ...LIBRARY.typeByClass,
    ...table<Kind>(
      ["string String", "text"],
      ["number Number bigint", "number"],
      ["boolean Boolean", "boolean"],
      ["function Function", "function"],
      ["object", "object"],
      ["Date", "date"],
      ["Record", "record"],
      ["Iterable ArrayLike Uint8Array Int32Array Float32Array Float64Array", "list"],
      ["Node Element HTMLElement Document HTMLSelectElement HTMLTableElement", "node"],
      ["Storage", "storage"],
    ),
  ]),
  provides: (name) => isBuiltIn(name) && name !== "arguments",
  table: "record",
  labels: [
    ["name", "text"],
    ["label", "text"],
    ["tag", "text"],
  ],
  runsCallback: names("each"),
  standsInByMember: false,
  runsConstructors: true,
  isEmptyFalse: true,
};
