export function stringNotation(value: string): string {
  return JSON.stringify(value).replace(/#(?=[{$@])/g, "\\#");
}

function isPlainName(name: string): boolean {
  return /^[A-Za-z_]\w*[?!]?$/.test(name);
}

export function symbolNotation(name: string): string {
  return `:${isPlainName(name.replace(/^@/, "")) ? name : stringNotation(name)}`;
}

export function labelNotation(name: string): string {
  return `${isPlainName(name) ? name : stringNotation(name)}: `;
}

/** The start of a pair in a hash, from the code of its key. */
export function keyNotation(key: string): string {
  return /^:\w+[?!]?$/.test(key) ? `${key.slice(1)}: ` : `${key} => `;
}
