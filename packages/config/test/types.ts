// Compiled, never run: see types.test.js.
import ini, { int, mapStruct } from "@ini/config";
import dotenv from "@ini/dotenv";
import { decodeValue, parse } from "@ini/parser";
import { type } from "arktype";
import * as v from "valibot";
import { expectTypeOf } from "vitest";
import { z } from "zod";

class Server {
  port = 0;
  log = { level: "info" };
}

expectTypeOf(ini.mapStruct("s", { key: "", retries: 3 })).toEqualTypeOf<{ key: string; retries: number }>();
expectTypeOf(
  mapStruct("s", new Server(), { tags: { log: { tags: { level: "min" } } } }),
).toEqualTypeOf<Server>();
expectTypeOf(ini.decode(z.object({ n: z.string().transform(Number) }))).toEqualTypeOf<{ n: number }>();
expectTypeOf(ini.bindStruct("s", type({ n: "number" }))).toEqualTypeOf<{ n: number }>();
expectTypeOf(ini.mapOnExists("s", v.object({ n: v.number() }))).toEqualTypeOf<{ n: number } | undefined>();
expectTypeOf(ini.date("d")).toEqualTypeOf<Date | undefined>();
expectTypeOf(ini.date("d", new Date())).toEqualTypeOf<Date>();
expectTypeOf(ini.get("k")).extract<undefined>().toEqualTypeOf<undefined>();
expectTypeOf(ini.get("k", 1)).extract<undefined>().toBeNever();
expectTypeOf(int("k")).toEqualTypeOf<number>();
expectTypeOf(decodeValue("1", "int64[]")).toEqualTypeOf<bigint[]>();
expectTypeOf(parse("")).toEqualTypeOf<Record<string, Record<string, string | string[]>>>();
expectTypeOf(dotenv.load(".", ".env", ".env.local", { override: true }).files).toEqualTypeOf<string[]>();

ini.on("reload.data", ({ changed }) => expectTypeOf(changed).toEqualTypeOf<string[]>());
ini.decode(
  { days: [new Date()], any: [] },
  { tags: { days: { parse: (text) => new Date(text) }, any: { parse: Number } } },
);

// @ts-expect-error: there is no such field.
ini.mapStruct("s", new Server(), { tags: { prot: "p" } });
// @ts-expect-error: nor in a nested object.
ini.mapStruct("s", new Server(), { tags: { log: { tags: { lvl: "l" } } } });
// @ts-expect-error: there is no such type.
ini.decode({ n: 0 }, { tags: { n: { type: "integer" } } });
// @ts-expect-error: parse must give the field's type.
ini.decode({ n: 0 }, { tags: { n: { parse: (text: string) => text } } });
// @ts-expect-error: there is no such event.
ini.on("reload", () => {});

const service = z.object({
  db: z.object({ timeout: z.number(), url: z.instanceof(URL) }).optional(),
  hooks: z.array(z.object({ wait: z.number() })),
});
expectTypeOf(
  ini.decode(service, {
    tags: {
      db: {
        key: "database",
        tags: { timeout: { type: "duration" }, url: { parse: (text) => new URL(text) } },
      },
      hooks: { tags: { wait: "delay" } },
    },
  }),
).toEqualTypeOf<z.output<typeof service>>();
expectTypeOf(ini.decode(type({ n: "number" }), { tags: { n: "count" } })).toEqualTypeOf<{ n: number }>();
// @ts-expect-error: the schema has no such field.
ini.decode(service, { tags: { db: { tags: { timeuot: "t" } } } });
// @ts-expect-error: parse must give what the schema takes in.
ini.decode(v.object({ n: v.number() }), { tags: { n: { parse: (text: string) => text } } });
// @ts-expect-error: a default belongs in the schema.
ini.decode(z.object({ n: z.number() }), { tags: { n: { default: 1 } } });
