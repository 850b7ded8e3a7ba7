import ini, { setting } from "@ini/config";
import { Injectable, Module } from "@nestjs/common";
import { mailSettings } from "./mail/mail.settings.js";

// `allowMissing` lets a test import this file without the secrets. main.ts calls `check()`.
export const settings = ini
  .loadFiles("app.ini")
  .loadEnv("APP_", { from: ".env" })
  .define(
    {
      host: "127.0.0.1",
      port: setting("port", { default: 3000, env: "PORT" }),
      databaseUrl: setting("url", { env: "DATABASE_URL", secret: true }),
      mail: mailSettings,
    },
    { allowMissing: true },
  );

/** Nest injects by class, so this one gives a constructor the settings with their types. */
@Injectable()
export class AppSettings {
  get current() {
    return settings.current;
  }
}

@Module({ providers: [AppSettings], exports: [AppSettings] })
export class SettingsModule {}
