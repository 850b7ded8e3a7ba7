// What an installed `@ini/parser/internal` holds. The base travels in the same file, to spare boot a module.

export * from "@ini/base";
export * from "@ini/dotenv/format";
export * from "./internal.js";
