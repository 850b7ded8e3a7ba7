import { getOwn, isRecord, messageOf, refusal, WriteError } from "@ini/base";
import isObjectLike from "lodash-es/isObjectLike.js";
import type { Driver, OwnDriver, WrittenOf } from "./driver.js";
import { hasSameText } from "./scalars.js";

/** A driver whose `encode` reads its own output back, and refuses by name whatever did not survive. */
export function faithful(driver: OwnDriver & Required<Pick<Driver, "encode">>): OwnDriver {
  const encode = (data: Record<string, unknown>, writtenOf?: WrittenOf): string => {
    try {
      const text = driver.encode(data, writtenOf);
      const path = difference(data, driver.decode(text) ?? {});
      if (path) throw refusal(path.join("."), `${driver.name} cannot hold its value`);
      return text;
    } catch (cause) {
      if (cause instanceof WriteError) throw cause;
      throw new WriteError(`cannot write ${driver.name}: ${messageOf(cause)}`, { cause });
    }
  };
  return { ...driver, encode };
}

/** The path of the first value that came back otherwise. A scalar may come back as its text. */
function difference(given: unknown, back: unknown): string[] | undefined {
  if (!isRecord(given) && !Array.isArray(given)) {
    const hasSurvived = given === back || hasSameText(given, back);
    return hasSurvived ? undefined : [];
  }
  const isSameKind = isObjectLike(back) && Array.isArray(back) === Array.isArray(given);
  if (!isSameKind) return [];
  for (const [name, value] of Object.entries(given)) {
    const path = difference(value, getOwn(back as Record<string, unknown>, name));
    if (path) return [name, ...path];
  }
  return undefined;
}
