const PLAIN_NAME = /^[A-Za-z_$][\w$]*$/;

/** Marks a property whose name is code. No generated text starts with it. */
export const COMPUTED = "\0computed ";

export type Property = readonly [name: string, code: string];

export function literalText(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  return typeof value === "bigint" ? `${value}n` : String(value);
}

export function objectText(properties: readonly Property[]): string {
  const parts = properties.map(([name, code]) => `${keyText(name)}: ${code}`);
  return parts.length === 0 ? "{}" : `{ ${parts.join(", ")} }`;
}

function keyText(name: string): string {
  if (name.startsWith(COMPUTED)) return `[${name.slice(COMPUTED.length)}]`;
  if (name.startsWith("@@")) return `[Symbol.${name.slice(2)}]`;
  return PLAIN_NAME.test(name) ? name : JSON.stringify(name);
}

export function listText(elements: readonly string[]): string {
  return `[${elements.join(", ")}]`;
}

/** A private field is reached through an accessor named "#field", which the copy of its class has. */
export function accessText(name: string): string {
  if (/^\d+$/.test(name)) return `[${name}]`;
  return PLAIN_NAME.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
}

export function arrowText(parameter: string, result: string, isAsync = false): string {
  return `${isAsync ? "async " : ""}(${parameter}) => ${result.startsWith("{") ? `(${result})` : result}`;
}

const RESERVED =
  /^(case|class|const|default|delete|do|else|enum|export|for|function|if|import|in|interface|let|new|package|private|public|return|static|switch|this|var|void|while|with|yield|await|arguments|eval)$/;

export function identifierFrom(name: string): string {
  const plain = name.replace(/[^\p{ID_Continue}$]/gu, "");
  return plain === "" || /^\d/.test(plain) || RESERVED.test(plain) ? `_${plain}` : plain;
}
