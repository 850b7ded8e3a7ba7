import { cannotWrite, messageOf, WriteError } from "@ini/parser/internal";
import { firstDifference } from "../store/comparing.js";
import type { Driver, InternalDriver, WrittenOf } from "./driver.js";

/** Wraps a driver so that `encode` parses its own output, and throws with the path of any value that changed. */
export function withReadBack(driver: InternalDriver & Required<Pick<Driver, "encode">>): InternalDriver {
  const encode = (data: Record<string, unknown>, writtenOf?: WrittenOf): string => {
    try {
      const text = driver.encode(data, writtenOf);
      const path = firstDifference(data, driver.decode(text) ?? {});
      if (path) throw cannotWrite(path.join("."), `${driver.name} cannot hold its value`);
      return text;
    } catch (cause) {
      if (cause instanceof WriteError) throw cause;
      throw new WriteError(`cannot write ${driver.name}: ${messageOf(cause)}`, { cause });
    }
  };
  return { ...driver, encode };
}
