import type { Driver } from "../driver.js";
import { faithful } from "../faithful.js";
import { printHcl } from "./hcl/printer.js";
import { HclReader } from "./hcl/reader.js";

/** The driver for HCL's data subset: attributes, blocks, lists, objects and heredocs, but no expressions. */
const hcl: Driver = faithful({
  name: "hcl",
  extensions: ["hcl", "tfvars"],
  decode: (text, markLine) => new HclReader(text, markLine).file(),
  encode: (data) => printHcl(data),
});

export default hcl;
