import type { Driver, InternalDriver } from "../driver.js";
import { withReadBack } from "../read-back.js";
import { editHcl } from "./hcl/editor.js";
import { printHcl } from "./hcl/printer.js";
import { type HclOptions, HclReader } from "./hcl/reader.js";

/** The driver for HCL's data subset: attributes, blocks, lists, objects and heredocs, but no expressions. */
const hcl: Driver = driverFor({ keepsTemplates: false, hasNoBlocks: false });

export default hcl;

function driverFor(options: HclOptions): InternalDriver {
  return withReadBack({
    name: "hcl",
    extensions: ["hcl", "tfvars"],
    decode: (text, markLine) => new HclReader(text, options, markLine).file(),
    encode: (data, writtenOf) => printHcl(data, options, writtenOf),
    edit: (text, changes) => editHcl(text, changes, options),
    isLossy: true,
    withOptions: ({ parseEnv, filename = "" }) =>
      driverFor({ keepsTemplates: parseEnv === false, hasNoBlocks: /\.tfvars$/i.test(filename) }),
  });
}
