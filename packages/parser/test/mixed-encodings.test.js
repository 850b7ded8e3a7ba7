import { decodeText, parseDocument } from "@ini/parser";
import { expect, test } from "vitest";

const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const utf16 = (text) => Buffer.from(text, "utf16le");
const quiet = { onWarning: () => {} };

test.each([
  ["a short file", bytesOf("A=1\n", utf16("LONGER=value\r\nC=3\r\n")), 2],
  ["a long file", bytesOf("A=é\n".repeat(2000), utf16("B=2\r\n")), 2001],
  ["a file with a BOM", bytesOf("\ufeffA=1\n", utf16("B=2\r\n")), 2],
  ["a file, when they have a BOM of their own", bytesOf("A=1\nB=2\n", utf16("\ufeffC=3\r\n")), 3],
  ["a file with no last line break", bytesOf("A=1\nB=2", utf16("C=3\r\n")), 2],
])("the error locates UTF-16 lines after %s", (_name, bytes, line) => {
  expect(() => decodeText(bytes)).toThrow(new RegExp(`:${line}:\\d+: .*from UTF-8 to UTF-16`));
});

test("invalid bytes leave the rest as UTF-8, and an edit keeps them", () => {
  const file = (b, more = "") =>
    bytesOf("; caf", [0xe9], "\r\n; café\r\na = Zoë 😀\r\nb = ", b, " ; ", [0x80], " é\r\n", more);
  const warnings = [];
  const document = parseDocument(file("1"), { onWarning: (message) => warnings.push(message) });
  expect([document.get("", "a"), warnings]).toEqual([
    "Zoë 😀",
    [expect.stringMatching(/:1: .*the rest as UTF-8/)],
  ]);
  expect(Buffer.from(document.toBytes())).toEqual(file("1"));
  expect(Buffer.from(document.set("", "b", "é€").set("", "c", "é").toBytes())).toEqual(
    file("é€", "c = é\r\n"),
  );
});

test("Windows-1252 that is valid UTF-8 by chance stays Windows-1252", () => {
  expect(decodeText(bytesOf("a = ", [0x84], "Gru", [0xdf, 0x93]), quiet)).toBe("a = „Gruß“");
});
