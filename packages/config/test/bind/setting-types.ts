// Compiled, never run: see setting-types.test.js.
import ini, { Config, define, listOf, mapOf, setting } from "@ini/config";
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

const service = new Config().define(
  {
    workers: setting("int", { default: 2, min: 1, max: 64, formerly: "threads" }),
    uploads: setting("path", { default: "uploads" }),
    ratio: setting("number"),
    flags: setting("boolean[]", { separator: ";", empty: "keep" }),
    waits: setting("duration[]", { default: ["1s"] }),
    mail: setting({ url: setting("url"), timeout: setting("duration", { max: "1m" }) }, { optional: true }),
    tenants: setting(mapOf({ dbUrl: setting("url") }), { default: {} }),
    upstreams: setting(listOf({ host: setting("string"), weight: 1, tag: "" }), { default: [] }),
    levels: setting(mapOf(listOf(["a", "b"]))),
    mails: setting(listOf(z.email())),
  },
  { allowMissing: true, empty: "unset" },
);
expectTypeOf(service.current).toEqualTypeOf<{
  readonly workers: number;
  readonly uploads: string;
  readonly ratio: number;
  readonly flags: readonly boolean[];
  readonly waits: readonly number[];
  readonly mail: { readonly url: string; readonly timeout: number } | undefined;
  readonly tenants: { readonly [name: string]: { readonly dbUrl: string } };
  readonly upstreams: readonly { readonly host: string; readonly weight: number; readonly tag: string }[];
  readonly levels: { readonly [name: string]: readonly ("a" | "b")[] };
  readonly mails: readonly string[];
}>();
expectTypeOf(service.check()).toEqualTypeOf<void>();
expectTypeOf(service.get("mail.url")).toEqualTypeOf<string | undefined>();

// @ts-expect-error: a string has no minimum.
setting("string", { min: 1 });
// @ts-expect-error: a number is not a list.
setting("int", { separator: ";" });
// @ts-expect-error: the default is not a string.
setting("string", { default: false });
// @ts-expect-error: the default's item is not a port.
setting(listOf("port"), { default: [true] });
// @ts-expect-error: there is no such rule for empty text.
setting("string", { empty: "skip" });
// @ts-expect-error: only define takes allowMissing.
new Config().decode({ a: 1 }, { allowMissing: true });
