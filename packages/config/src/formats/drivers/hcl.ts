import type { Driver, OwnDriver } from "../driver.js";
import { withReadBack } from "../read-back.js";
import type { HclOptions } from "./hcl/layout.js";
import { HclReader } from "./hcl/reader.js";
import hclWriting from "./hcl/seam.js";

/** The driver for HCL's data subset: attributes, blocks, lists, objects and heredocs, but no expressions. */
const hcl: Driver = driverFor({ keepsTemplates: false, hasNoBlocks: false });

export default hcl;

function driverFor(options: HclOptions): OwnDriver {
  return withReadBack({
    name: "hcl",
    extensions: ["hcl", "tfvars"],
    decode: (text, markLine) => new HclReader(text, options, markLine).file(),
    encode: (data, writtenOf) => hclWriting().printHcl(data, options, writtenOf),
    edit: (text, changes) => hclWriting().editHcl(text, changes, options),
    isLossy: true,
    withOptions: ({ parseEnv, filename = "" }) =>
      driverFor({ keepsTemplates: parseEnv === false, hasNoBlocks: /\.tfvars$/i.test(filename) }),
  });
}
