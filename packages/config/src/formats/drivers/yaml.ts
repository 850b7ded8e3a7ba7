import { Composer } from "yaml";
import type { Driver, OwnDriver } from "../driver.js";
import { type Library, requireLibrary } from "../library.js";
import { withReadBack } from "../read-back.js";
import { read } from "./yaml/read.js";
import yamlWriting from "./yaml/seam.js";

const LIBRARY: Library = {
  name: "yaml",
  oldest: "2.0",
  isRecent: () => typeof Composer === "function",
};

/** The YAML driver. It needs the `yaml` package. */
const yaml: Driver = requireLibrary(LIBRARY, { ...driverFor(false), lenient: () => driverFor(true) });

export default yaml;

function driverFor(isLenient: boolean): OwnDriver {
  return withReadBack({
    name: "yaml",
    extensions: ["yaml", "yml"],
    decode: (text, markLine) => read(text, isLenient, markLine).data,
    encode: (data, writtenOf) => yamlWriting().encode(data, writtenOf),
    edit: (text, changes) => yamlWriting().edit(text, changes, isLenient),
    twinsIn: (text) =>
      text.includes("*") && text.includes("&")
        ? () => read(text, isLenient, undefined, true).twins()
        : undefined,
    ...(isLenient && { remarksOn: (text) => read(text, true).remarks() }),
  });
}
