import fc from "fast-check";
import { expect, test } from "vitest";
import { decode, encode } from "../../../src/source/encoding";

const text = "x = 'é'\r\n";
const latin = `# encoding: iso-8859-1\n${text}`;

test.each([
  ["UTF-8", Buffer.from(text), text],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`), text],
  ["UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le"), text],
  ["UTF-16BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16(), text],
  ["UTF-16LE with no mark", Buffer.from(text, "utf16le"), text],
  ["CR alone", Buffer.from("# a\rx = 1\r"), "# a\nx = 1\n"],
  ["Latin-1 with a magic comment", Buffer.from(latin, "latin1"), latin],
])("%s is read, and written back to the same bytes", (_, bytes, expected) => {
  const decoded = decode(bytes, true);
  expect(decoded.text).toBe(expected);
  expect(Buffer.from(encode(decoded.text, decoded.encoding))).toEqual(bytes);
});

test("bytes of an unmarked code page are kept, wherever an edit moves them", () => {
  const comment = Buffer.from("// café\n", "latin1");
  const code = Buffer.from("f('é💩');\n");
  const { text, encoding } = decode(Buffer.concat([comment, code]), false);
  const [first, second] = text.split(/(?<=\n)/);
  expect(second).toBe("f('é💩');\n");
  expect(Buffer.from(encode(second + first, encoding))).toEqual(Buffer.concat([code, comment]));
});

test("any bytes after an ASCII start come back as they were", () => {
  const anyBytes = fc.uint8Array({ min: 1, maxLength: 40 });
  const roundTrip = fc.property(fc.constantFrom("//", "\ufeff//"), anyBytes, (start, rest) => {
    const bytes = Buffer.concat([Buffer.from(start), rest]);
    const { text, encoding } = decode(bytes, false);
    expect(Buffer.from(encode(text, encoding))).toEqual(bytes);
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 500 });
});

test("binary data is named as such", () => {
  expect(() => decode(Buffer.from([0x47, 0x40, 0, 0x10, 0xff]), false)).toThrow("binary data");
});

test("an unknown encoding is named", () => {
  expect(() => decode(Buffer.from("# coding: klingon\n"), true)).toThrow(
    "unknown encoding, klingon",
  );
});
