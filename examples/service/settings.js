import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ini from "@ini/config";
import schema from "./schema.js";

const folder = process.env.CONFIG_DIR ?? fileURLToPath(new URL("config", import.meta.url));
const mode = process.env.NODE_ENV ?? "production";

/** Always complete and valid: a change that breaks the schema is refused. */
export const settings = ini
  .loadFiles(join(folder, "default.ini"))
  .loadExists(join(folder, `${mode}.ini`))
  .loadEnv("APP_", { from: ".env", files: true })
  .loadSecrets(process.env.SECRETS_DIR ?? "/run/secrets")
  .define(schema);
