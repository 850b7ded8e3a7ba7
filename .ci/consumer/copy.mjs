// Bundled twice, for copies.mjs.
export { Config, default as ini, IniError, MissingKeyError, ParseError } from "@ini/config";
