import { cannotWrite, messageOf, WriteError } from "@ini/parser/internal";
import { firstDifference } from "../store/comparing.js";
import type { Driver, InternalDriver, WrittenOf } from "./driver.js";

/** A driver whose `encode` reads its own output back, and refuses by name whatever did not survive. */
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
