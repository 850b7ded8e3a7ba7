import { setting } from "@ini/config";

/** What this module needs. settings.ts puts it under `mail`, so that one error lists what all modules lack. */
export const mailSettings = {
  sender: setting("string"),
  timeout: setting("duration", { default: "10s" }),
  apiKey: setting("string", { secret: true, doc: "The mail provider's key" }),
};
