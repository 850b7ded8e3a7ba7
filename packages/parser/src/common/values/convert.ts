import { isInstanceOf } from "../realms.js";
import { getOwn } from "../records.js";
import { ConversionError, OverflowError } from "../report/errors.js";
import { quote } from "../report/secrets.js";
import { LINE_BREAK } from "../text/lines.js";
import { bracketedItems } from "./lists.js";
import { bigIntInRange, isInteger, type Refuse, toBigInt, toFloat, toSize } from "./numbers.js";
import { toDate, toDuration } from "./time.js";

/** The JavaScript type for each scalar type name. */
export interface ScalarTypes {
  string: string;
  bool: boolean;
  int: number;
  int8: number;
  int16: number;
  int32: number;
  int64: bigint;
  uint: number;
  uint8: number;
  uint16: number;
  uint32: number;
  uint64: bigint;
  float: number;
  /** Go's names for `float`. */
  float32: number;
  float64: number;
  /** Milliseconds. */
  duration: number;
  /** Bytes. */
  size: number;
  date: Date;
  /** From 0 to 65,535. */
  port: number;
  /** Text that is checked to be a URL. */
  url: string;
}

/** The name of a type that text converts to. */
export type ValueType = keyof ScalarTypes | `${keyof ScalarTypes}[]`;

/** The JavaScript type for a type name: `ValueOf<"int[]">` is `number[]`. */
export type ValueOf<Type extends ValueType> = Type extends `${infer Item extends keyof ScalarTypes}[]`
  ? ScalarTypes[Item][]
  : ScalarTypes[Type & keyof ScalarTypes];

/** The scalar types, plus `number` and `bigint` for fields of which only the JavaScript type is known. */
export interface FieldTypes extends ScalarTypes {
  number: number;
  bigint: bigint;
}

type Converter<T> = (text: string, refuse: Refuse) => T;

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const TRUE = /^(true|t|yes|y|on|1)$/i;
const FALSE = /^(false|f|no|n|off|0)$/i;

function toBoolean(text: string, refuse: Refuse): boolean {
  if (TRUE.test(text)) return true;
  if (FALSE.test(text)) return false;
  return refuse("not a boolean; use true or false");
}

function toPort(text: string, refuse: Refuse): number {
  if (!/^\d+$/.test(text)) refuse("not a port");
  return Number(text) <= 65_535
    ? Number(text)
    : refuse("not a port, which is at most 65535", { overflows: true });
}

function toUrl(text: string, refuse: Refuse): string {
  // To a URL parser, `localhost:5432` has the scheme `localhost`.
  const isAddress = /^[\w.-]+:\d+(?:\/|$)/.test(text);
  // A database's URL may list several hosts, or have none because it names a socket in its query.
  const withOneHost = text
    .replace(/,[^/?#@]*(?=[/?#]|$)/, "")
    .replace(/^((?!https?:)[\w+.-]+:\/\/[^/?#]*@)(?=\/)/, "$1host");
  const isUrl = !isAddress && (URL.canParse(text) || URL.canParse(withOneHost));
  // A `#`, `?` or `/` in a password ends the login, so that the user becomes the host. A web URL may have `@` in its path.
  const cutsLogin =
    /^(?:https?|wss?):/i.test(text) && isUrl
      ? /^\w+:\/\/[^/?#@:]*:\d*[?#][^/=&]*@/
      : /^[\w+.-]+:\/\/[^/?#@:]*:[^/?#@]*(?:#|[/?][^=]*@)/;
  if (cutsLogin.test(text) && text.includes("@"))
    refuse(
      "not a URL: its password has a #, ? or /; percent-encode the password, as with encodeURIComponent",
    );
  return isUrl ? text : refuse("not a URL, such as https://example.com");
}

/** A converter for a range of integers that a `number` can hold. */
function intInRange(min: bigint, max: bigint): Converter<number> {
  const read = bigIntInRange(min, max);
  return (text, refuse) => Number(read(text, refuse));
}

const converters: { [Type in keyof FieldTypes]: Converter<FieldTypes[Type]> } = {
  string: (text) => text,
  bool: toBoolean,
  int: intInRange(-SAFE, SAFE),
  int8: intInRange(-128n, 127n),
  int16: intInRange(-32_768n, 32_767n),
  int32: intInRange(-(2n ** 31n), 2n ** 31n - 1n),
  int64: bigIntInRange(-(2n ** 63n), 2n ** 63n - 1n),
  uint: intInRange(0n, SAFE),
  uint8: intInRange(0n, 255n),
  uint16: intInRange(0n, 65_535n),
  uint32: intInRange(0n, 2n ** 32n - 1n),
  uint64: bigIntInRange(0n, 2n ** 64n - 1n),
  float: toFloat,
  float32: toFloat,
  float64: toFloat,
  duration: toDuration,
  size: toSize,
  date: toDate,
  port: toPort,
  url: toUrl,
  number: (text, refuse) => (isInteger(text) ? converters.int(text, refuse) : toFloat(text, refuse)),
  bigint: toBigInt,
};

/** Converts text to a type: `decodeValue("1h30m", "duration")` is 5,400,000. */
export function decodeValue<Type extends ValueType>(
  text: string | readonly string[],
  type: Type,
): ValueOf<Type> {
  const { item, isList } = splitType(type);
  const one = (text: string): unknown => convert(text, item, () => `the value is ${quote(text)}`);
  if (!isList) return one(String(text)) as ValueOf<Type>;
  const items = typeof text === "string" ? splitList(text) : text;
  return items.map(one) as ValueOf<Type>;
}

/** Splits a type name such as `"int[]"` into its item type and a list flag. Throws if it is unknown. */
export function splitType(type: string): { item: keyof FieldTypes; isList: boolean } {
  const isList = type.endsWith("[]");
  const item = isList ? type.slice(0, -2) : type;
  if (getOwn(converters, item)) return { item: item as keyof FieldTypes, isList };
  throw new TypeError(`unknown type "${type}"; use one of ${Object.keys(converters).join(", ")}`);
}

/** Converts text to a scalar. `subject` gives the start of the message, such as `"port" is "80a"`. */
export function convert<Type extends keyof FieldTypes>(
  text: string,
  type: Type,
  subject: () => string,
): FieldTypes[Type] {
  const refuse: Refuse = (reason, { overflows = false } = {}) => {
    const message = `${subject()}, ${reason}`;
    throw overflows ? new OverflowError(message) : new ConversionError(message);
  };
  return converters[type](type === "string" ? text : text.trim(), refuse);
}

/** The items of a list that is written as text: by separator if given, else in brackets, by line or by comma. */
export function splitList(text: string, separator?: string): string[] {
  const bracketed = separator === undefined && text.includes("[") ? bracketedItems(text.trim()) : undefined;
  if (bracketed) return bracketed;
  const isByLine = separator === undefined && LINE_BREAK.test(text);
  // A comma at the end of a line is no part of its item.
  const items = isByLine
    ? text.split(LINE_BREAK).map((line) => line.trimEnd().replace(/,$/, ""))
    : text.split(separator ?? ",");
  return items.map((item) => item.trim()).filter((item) => item !== "");
}

/** Whether a value is a scalar that `toText` accepts, as opposed to null, a list or a map. */
export function hasText(value: unknown): value is Parameters<typeof toText>[0] {
  return isInstanceOf(value, Date) || ["string", "number", "boolean", "bigint"].includes(typeof value);
}

/** The text of a string, number, boolean, bigint or date. */
export function toText(value: string | number | boolean | bigint | Date): string {
  return isInstanceOf(value, Date) ? value.toISOString() : String(value);
}
