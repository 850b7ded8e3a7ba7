import type { Driver, InternalDriver } from "../driver.js";
import { withReadBack } from "../read-back.js";
import { read } from "./yaml/read.js";
import { edit } from "./yaml/write/edit.js";
import { encode } from "./yaml/write/printer.js";

const internalDriver: InternalDriver = { ...driverFor(false), lenient: () => driverFor(true) };

/** The YAML driver. The `yaml` package is built into it. */
const yaml: Driver = internalDriver;

export default yaml;

function driverFor(isLenient: boolean): InternalDriver {
  return withReadBack({
    name: "yaml",
    extensions: ["yaml", "yml"],
    decode: (text, markLine) => read(text, isLenient, markLine).data,
    encode,
    edit: (text, changes) => edit(text, changes, isLenient),
    aliasesIn: (text) =>
      text.includes("*") && text.includes("&")
        ? () => read(text, isLenient, undefined, true).aliasGroups()
        : undefined,
    ...(isLenient && { annotationsIn: (text) => read(text, true).annotations() }),
  });
}
