import { decodeText, LimitError, parse, parseDocument, WriteError } from "@ini/parser";
import { expect, test } from "vitest";
import { node } from "../../../testdata/sandbox.js";

const TEXT = "[一]\r\n名 = Zoë €😀\r\n";
const little = (text) => Buffer.from(text, "utf16le");
const ENCODERS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a BOM": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16 LE": little,
  "UTF-16 LE with a BOM": (text) => little(`\ufeff${text}`),
  "UTF-16 BE": (text) => little(text).swap16(),
  "UTF-16 BE with a BOM": (text) => little(`\ufeff${text}`).swap16(),
};

test.each(Object.entries(ENCODERS))("%s is read, and kept through an edit", (_name, encode) => {
  expect(decodeText(encode(TEXT))).toBe(TEXT);
  expect(decodeText(encode("a=1"))).toBe("a=1");
  expect(Buffer.from(parseDocument(encode(TEXT)).set("一", "k", "é").toBytes())).toEqual(
    encode(`${TEXT}k = é\r\n`),
  );
});

test("other bytes are Windows-1252, with a warning that names the option", () => {
  const warnings = [];
  const bytes = Buffer.from("a = 1\nb = \x80 \x93\xe9\x94\n", "latin1");
  const document = parseDocument(bytes, {
    filename: "x.ini",
    onWarning: (message) => warnings.push(message),
  });
  expect(document.get("", "b")).toBe("€ “é”");
  expect(Buffer.from(document.set("", "a", "™").toBytes()).toString("latin1")).toBe(
    "a = \x99\nb = \x80 \x93\xe9\x94\n",
  );
  expect(() => document.set("", "a", "ж")).toThrow(WriteError);
  expect(warnings).toEqual([expect.stringMatching(/^x.ini:2: not valid UTF-8.*encoding/)]);
});

test.each([
  ["windows-1251", [0xe6], "ж"],
  ["shift_jis", [0x93, 0xfa], "日"],
  ["latin1", [0x80], "€"],
])("the encoding %s reads and writes", (encoding, bytes, text) => {
  const document = parseDocument(Uint8Array.of(0x61, 0x3d, ...bytes), { encoding });
  expect(document.get("", "a")).toBe(text);
  expect([...document.set("", "a", text + text).toBytes()]).toEqual([0x61, 0x3d, ...bytes, ...bytes]);
});

test("a code page with two byte sequences for a character is reprinted, but not edited", () => {
  const bytes = Uint8Array.of(0x61, 0x3d, 0x87, 0x90);
  const document = parseDocument(bytes, { encoding: "shift_jis" });
  expect(document.toBytes()).toEqual(bytes);
  expect(() => document.set("", "b", "1").toBytes()).toThrow(/convert it to UTF-8/);
});

test.each([
  ["a PNG", Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"), /binary/],
  ["UTF-32", Buffer.from("fffe0000610000003d000000", "hex"), /UTF-32/],
  ["a NUL character", Buffer.from("a = 1\nb = 2\nc = \0\nd = 4\n"), /:3:5: .*NUL/],
  ["cut-off UTF-16", little("\ufeffa = 1").subarray(0, -1), /not valid UTF-16LE/],
  ["invalid UTF-8 after a BOM", Buffer.from("\xef\xbb\xbfa=1\nb=\xe9", "latin1"), /:2:3: not valid UTF-8/],
])("%s is refused", (_name, bytes, message) => {
  expect(() => parse(bytes)).toThrow(message);
});

test("a wrong input type, encoding or size throws an error that says so", () => {
  expect(() => parse(undefined)).toThrow(/string or bytes/);
  expect(() => parse(Uint8Array.of(1), { encoding: "klingon" })).toThrow(/unknown encoding/);
  expect(() => parse("a = 12345", { maxBytes: 8 })).toThrow(LimitError);
});

test("a warning is a process warning by default, and nothing goes to stdout", async () => {
  const { stdout, stderr } = await node(
    'import { parse } from "@ini/parser"; parse(Uint8Array.of(97, 61, 233))',
  ).done;
  expect([stdout, stderr]).toEqual(["", expect.stringContaining("IniWarning")]);
});
