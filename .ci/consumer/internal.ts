// The subpaths that the packages share. Their declarations must resolve too.
export * as config from "@ini/config/internal";
export * as parser from "@ini/parser/internal";
