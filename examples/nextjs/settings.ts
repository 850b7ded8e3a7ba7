// This import fails the build if a client component imports the settings.
import "server-only";
import { Config, setting } from "@ini/config";

// The build imports this file without the values, hence `allowMissing`. instrumentation.ts calls `check()`.
// Next.js has already put .env into the environment.
export const settings = new Config()
  .loadFiles("app.ini")
  .loadEnv("APP_")
  .define(
    {
      greeting: setting("string"),
      region: setting("string"),
      databaseUrl: setting("url", { env: "DATABASE_URL", secret: true }),
    },
    { allowMissing: true },
  );
