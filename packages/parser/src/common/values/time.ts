import { getOwn } from "../records.js";
import type { Refuse } from "./numbers.js";

const MILLISECOND = 1e6;
// The length of each unit in nanoseconds, and its names.
const LENGTHS: [number, string][] = [
  [1, "ns nsec nanosecond nanoseconds"],
  [1e3, "us µs μs usec microsecond microseconds"],
  [MILLISECOND, "ms msec millisecond milliseconds"],
  [1e9, "s sec secs second seconds"],
  [6e10, "m min mins minute minutes"],
  [3.6e12, "h hr hrs hour hours"],
  [8.64e13, "d day days"],
  [6.048e14, "w week weeks"],
];
const NANOSECONDS = new Map(
  LENGTHS.flatMap(([length, names]) => names.split(" ").map((name) => [name, length])),
);
const UNITS = "ns, us, ms, s, m, h, d or w";
const SIGN = /^[+-]/;
const BARE_NUMBER = /^\d+(\.\d*)?$/;
const DECIMAL_COMMA = /\d,\d/;
// A number and its unit, such as `1.5h` or `30 minutes`.
const TERM = /(\d+(?:\.\d*)?|\.\d+)\s*([a-z\u00b5\u03bc]+)\s*/gy;

/** Reads a duration such as `1h30m` as milliseconds. */
export function toDuration(text: string, refuse: Refuse): number {
  const unsigned = text.replace(SIGN, "");
  if (BARE_NUMBER.test(unsigned)) {
    if (Number(unsigned) !== 0) refuse(`a duration without a unit; add ${UNITS}`);
    return 0;
  }
  let total = 0;
  let length = 0;
  for (const [term, count, unit = ""] of unsigned.matchAll(TERM)) {
    total += Math.round(Number(count) * (NANOSECONDS.get(unit) ?? Number.NaN));
    length += term.length;
  }
  if (length === 0 || length < unsigned.length || Number.isNaN(total)) {
    if (DECIMAL_COMMA.test(text)) refuse("not a duration; write a point for a decimal comma");
    refuse(`not a duration in ${UNITS}`);
  }
  const milliseconds = total / MILLISECOND;
  if (milliseconds > Number.MAX_SAFE_INTEGER) refuse("too long a duration", { overflows: true });
  // Subtracting keeps `-0s` from giving a negative zero.
  return text.startsWith("-") ? 0 - milliseconds : milliseconds;
}

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const ZONE_HOURS = {
  z: 0,
  ut: 0,
  utc: 0,
  gmt: 0,
  edt: -4,
  est: -5,
  cdt: -5,
  cst: -6,
  mdt: -6,
  mst: -7,
  pdt: -7,
  pst: -8,
};
// `15:04`, perhaps with seconds, their fraction and a zone.
const CLOCK = String.raw`(?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d)(?<fraction>\.\d+)?)? ?(?<zone>[a-z]+|[+-]\d\d:?\d\d)?`;
// `2006-01-02`, perhaps with a time.
const ISO = new RegExp(String.raw`^(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)(?:[t ]${CLOCK})?$`);
// `mon, 2 jan 2006 15:04`, where the weekday is optional.
const MAIL = new RegExp(
  String.raw`^(?:[a-z]{3}, )?(?<day>\d\d?) (?<month>[a-z]{3}) (?<year>\d\d|\d{4}) ${CLOCK}$`,
);
// `+01:00` or `-0730`.
const ZONE_OFFSET = /^([+-])([01]\d|2[0-3]):?([0-5]\d)$/;
// Two-digit years run from 1969 to 2068.
const CENTURY_PIVOT = 69;

/** Reads an ISO 8601, RFC 3339, RFC 1123 or RFC 822 date. No zone means UTC. */
export function toDate(text: string, refuse: Refuse): Date {
  const lower = text.toLowerCase();
  const parts = (ISO.exec(lower) ?? MAIL.exec(lower))?.groups;
  if (!parts) refuse("not a date; write it as YYYY-MM-DD");
  const { year = "", month = "", day, hour = 0, minute = 0, second = 0, fraction = "", zone = "z" } = parts;
  const monthIndex = month.length === 2 ? Number(month) - 1 : MONTHS.indexOf(month);
  const date = new Date(0);
  date.setUTCFullYear(fullYear(year), monthIndex, Number(day));
  if (date.getUTCMonth() !== monthIndex || Number(hour) > 23 || Number(minute) > 59 || Number(second) > 59) {
    refuse("not a day or time that exists");
  }
  const milliseconds = Number(fraction.slice(1, 4).padEnd(3, "0"));
  date.setUTCHours(Number(hour), Number(minute) - zoneMinutes(zone, refuse), Number(second), milliseconds);
  return date;
}

function fullYear(digits: string): number {
  const year = Number(digits);
  if (digits.length === 4) return year;
  return year >= CENTURY_PIVOT ? 1900 + year : 2000 + year;
}

function zoneMinutes(zone: string, refuse: Refuse): number {
  const offset = ZONE_OFFSET.exec(zone);
  if (offset) {
    const [, sign, hours, minutes] = offset;
    const total = Number(hours) * 60 + Number(minutes);
    return sign === "-" ? -total : total;
  }
  const hours = getOwn(ZONE_HOURS, zone);
  if (hours === undefined) refuse("in an unknown time zone; give an offset such as +01:00");
  return hours * 60;
}
