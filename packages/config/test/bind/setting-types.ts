// Compiled, never run: see setting-types.test.js.
import ini, { Config, define, setting } from "@ini/config";
import { expectTypeOf } from "vitest";
import { z } from "zod";

const fields = {
  port: setting("port", { default: 8080, env: "PORT" }),
  level: setting(["debug", "info"], { default: "info" }),
  name: setting("string", { optional: true }),
  hosts: setting("string[]", { default: [] }),
  extra: setting("json"),
  db: {
    timeout: setting("duration", { default: "30s" }),
    poolSize: 10,
    ssl: z.boolean(),
    replicas: setting(z.array(z.object({ host: z.string() })), { default: [] }),
  },
};

interface Current {
  readonly port: number;
  readonly level: "debug" | "info";
  readonly name: string | undefined;
  readonly hosts: readonly string[];
  readonly extra: unknown;
  readonly db: {
    readonly timeout: number;
    readonly poolSize: number;
    readonly ssl: boolean;
    readonly replicas: readonly { readonly host: string }[];
  };
}

const settings = ini.define(fields, { strict: "files" });
expectTypeOf(settings.current).toEqualTypeOf<Current>();
expectTypeOf(define(fields).current).toEqualTypeOf<Current>();
expectTypeOf(new Config().define("app", fields).current).toEqualTypeOf<Current>();
expectTypeOf(ini.define({ a: setting(["x", "y"]) }).get("a")).toEqualTypeOf<"x" | "y">();

settings.override({ db: { timeout: 50 } });
// @ts-expect-error: a duration is a number once it is read.
settings.override({ db: { timeout: "5s" } });
// @ts-expect-error: there is no such field.
settings.explain("db.timeuot");
// @ts-expect-error: the default is none of the allowed values.
setting(["debug", "info"], { default: "warn" });
// @ts-expect-error: there is no such type.
setting("integer");
