import iconv from "iconv-lite";

/** How a file was saved, so that it can be saved that way again. */
export interface Encoding {
  readonly name: string;
  readonly hasByteOrderMark: boolean;
  /** Its lines end in CR alone, as on the classic Mac. The decoded text has LF in their place. */
  readonly hasLoneReturns?: boolean;
}

export class UnreadableFile extends Error {}

const BYTE_ORDER_MARKS: readonly [name: string, bytes: readonly number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];
const MAGIC_COMMENT = /^(?:#!.*(?:\r\n?|\n))?[ \t]*#.*?coding\s*[:=]\s*([\w.-]+)/i;
/** Ruby's names for encodings that iconv-lite spells otherwise. */
const RUBY_NAMES = new Map([
  ["ascii-8bit", "latin1"],
  ["windows-31j", "shift_jis"],
]);
const strictUtf8 = new TextDecoder("utf-8", { fatal: true });
const KEPT_BYTE_BASE = 0xdc00;
const KEPT_BYTE = /([\udc80-\udcff])/u;
/** A well-formed UTF-8 sequence, or else one byte. */
const NOT_ASCII =
  /(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]|[\x80-\xff]/g;

/**
 * A file that marks no encoding is read as UTF-8, as Node and Ruby read it. Bytes of another code
 * page are kept, and no guess is made at their meaning. Throws `UnreadableFile`.
 */
export function decode(bytes: Uint8Array, isRuby: boolean): { text: string; encoding: Encoding } {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, k) => bytes[k] === byte));
  const name =
    marked?.[0] ?? unmarkedUtf16(bytes) ?? (isRuby ? declaredName(bytes) : undefined) ?? "utf-8";
  const saved = decodeAs(name, bytes, marked?.[1].length ?? 0);
  const text = withLineFeeds(saved);
  const hasByteOrderMark = marked !== undefined;
  return { text, encoding: { name, hasByteOrderMark, hasLoneReturns: text !== saved } };
}

/** A text whose lines all end in CR alone gets the lines that an editor shows. No offset moves. */
export function withLineFeeds(text: string): string {
  return text.includes("\n") ? text : text.replaceAll("\r", "\n");
}

function decodeAs(name: string, bytes: Uint8Array, markLength: number): string {
  if (!iconv.encodingExists(name))
    throw new UnreadableFile(`it declares an unknown encoding, ${name}`);
  if (name !== "utf-8") return iconv.decode(bytes, name);
  try {
    return strictUtf8.decode(bytes);
  } catch {
    if (bytes.includes(0)) throw new UnreadableFile("it is binary data, not text");
    return decodeKeepingBytes(bytes.subarray(markLength));
  }
}

export function encode(decoded: string, encoding: Encoding): Uint8Array {
  const { name, hasByteOrderMark, hasLoneReturns } = encoding;
  const text = hasLoneReturns ? decoded.replaceAll("\n", "\r") : decoded;
  if (name !== "utf-8") return iconv.encode(text, name, { addBOM: hasByteOrderMark });
  const encoder = new TextEncoder();
  const chunks = `${hasByteOrderMark ? "\ufeff" : ""}${text}`
    .split(KEPT_BYTE)
    .map((chunk, k) => (k % 2 ? [chunk.charCodeAt(0) - KEPT_BYTE_BASE] : encoder.encode(chunk)));
  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes;
}

/**
 * A byte that is not UTF-8 becomes a lone surrogate, which no valid text holds, so `encode` can
 * give it back wherever an edit has moved it. Python's "surrogateescape" does the same.
 */
function decodeKeepingBytes(bytes: Uint8Array): string {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return iconv
    .decode(bytes, "latin1")
    .replace(NOT_ASCII, (found: string, at: number) =>
      found.length > 1
        ? decoder.decode(bytes.subarray(at, at + found.length))
        : String.fromCharCode(KEPT_BYTE_BASE + found.charCodeAt(0)),
    );
}

/** Source code starts with ASCII, so a zero in either of its first two bytes tells. */
function unmarkedUtf16([first, second, , fourth]: Uint8Array): string | undefined {
  if (first && second === 0 && fourth === 0) return "utf-16le";
  return first === 0 && second ? "utf-16be" : undefined;
}

function declaredName(bytes: Uint8Array): string | undefined {
  const name = MAGIC_COMMENT.exec(
    String.fromCharCode(...bytes.subarray(0, 500)),
  )?.[1]?.toLowerCase();
  // Ruby allows any bytes in the comments of an ASCII file, and they are UTF-8 in practice.
  if (name === undefined || /^(utf-?8|(us-)?ascii$)/.test(name)) return undefined;
  return RUBY_NAMES.get(name) ?? name;
}
