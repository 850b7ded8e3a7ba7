import { ConversionError, decodeValue, OverflowError } from "@ini/parser";
import { expect, test } from "vitest";
import { thrown } from "../../../testdata/sandbox.js";

test.each([
  ...Object.entries({
    42: 42,
    "+42": 42,
    "010": 10,
    "0x1F": 31,
    "-0x10": -16,
    "0o755": 493,
    "0b11": 3,
    "1_000": 1000,
    "-0": 0,
    " 7 ": 7,
  }).map(([text, value]) => ["int", text, value]),
  ["int8", "-128", -128],
  ["uint32", "4294967295", 4294967295],
  ["int64", "-9223372036854775808", -(2n ** 63n)],
  ["uint64", "18446744073709551615", 2n ** 64n - 1n],
  ["float", "1.5", 1.5],
  ["float", ".5", 0.5],
  ["float", "1e3", 1000],
  ["float", "0x10", 16],
  ...["true", "T", "Yes", "y", "ON", "1"].map((text) => ["bool", text, true]),
  ...["FALSE", "f", "no", "N", "off", "0"].map((text) => ["bool", text, false]),
  ...Object.entries({
    "300ms": 300,
    "1h30m": 5.4e6,
    "1h 30m": 5.4e6,
    "1.1s": 1100,
    "2d": 1.728e8,
    "1w": 6.048e8,
    "-5m": -3e5,
    "500us": 0.5,
    "1ns": 1e-6,
    0: 0,
  }).map(([text, value]) => ["duration", text, value]),
  ...Object.entries({
    "2024-03-09": "2024-03-09T00:00Z",
    "2024-03-09 15:04": "2024-03-09T15:04Z",
    "2024-02-29 15:04:05": "2024-02-29T15:04:05Z",
    "2024-03-09T15:04:05.1239+05:30": "2024-03-09T09:34:05.123Z",
    "Sat, 09 Mar 2024 15:04:05 GMT": "2024-03-09T15:04:05Z",
    "Sat, 9 Mar 2024 15:04:05 -0100": "2024-03-09T16:04:05Z",
    "09 Mar 24 15:04 EST": "2024-03-09T20:04Z",
    "09 Mar 69 15:04 UTC": "1969-03-09T15:04Z",
    "0050-01-01": "0050-01-01T00:00Z",
  }).map(([text, iso]) => ["date", text, new Date(iso)]),
  ["string", " x ", " x "],
  ["string[]", " a, b,,c ", ["a", "b", "c"]],
  ["string[]", "\na>=1,<2,\nb\n", ["a>=1,<2", "b"]],
  ["string[]", ["a,b", ""], ["a,b", ""]],
  ["int[]", "1, 2", [1, 2]],
  ["duration[]", "", []],
])("%s reads %j", (type, text, value) => {
  expect(decodeValue(text, type)).toStrictEqual(value);
});

test.each([
  ...["", "80a", "1.0", "1e3", "1__0", "1_", "0x", "٣"].map((text) => ["int", text, /not an integer/]),
  ["float", "1,5", /decimal comma/],
  ...["Infinity", "NaN", "1.2.3", "1_e3", "."].map((text) => ["float", text, /not a number/]),
  ["bool", "maybe", /not a boolean/],
  ["duration", "30", /without a unit/],
  ["duration", "1,5s", /decimal comma/],
  ...["1h30", "5M", "s", "1constructor"].map((text) => ["duration", text, /not a duration/]),
  ["date", "03/04/2024", /YYYY-MM-DD/],
  ...["2024-02-30", "2023-02-29", "2024-13-01", "2024-01-01 24:00", "01 Foo 24 10:00"].map((text) => [
    "date",
    text,
    /exists/,
  ]),
  ["date", "09 Mar 24 15:04 CET", /time zone/],
  ["int[]", "1, x", /"x"/],
])("%s refuses %j", (type, text, message) => {
  const error = thrown(() => decodeValue(text, type));
  expect([error.constructor, error.message]).toEqual([ConversionError, expect.stringMatching(message)]);
});

test.each([
  ["int", "9007199254740993"],
  ["int8", "128"],
  ["uint", "-1"],
  ["uint16", "65536"],
  ["int64", "9223372036854775808"],
  ["int64", "9".repeat(2000)],
  ["float", "1e999"],
  ["duration", "99999999999w"],
])("%s overflows at %.20s", (type, text) => {
  expect(() => decodeValue(text, type)).toThrow(OverflowError);
});

test("an unknown type is a TypeError", () => {
  expect(() => decodeValue("1", "constructor")).toThrow(/unknown type/);
});
