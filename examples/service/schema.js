// What the service needs. `ini check config/default.ini config/development.ini --schema schema.js` checks files against it.
import { setting } from "@ini/config";
import { z } from "zod";

export default {
  greeting: setting("string"),
  server: {
    host: setting("string"),
    port: setting("port", { env: "PORT" }),
    requestTimeout: setting("duration"),
    maxBody: setting("size"),
  },
  features: { shout: false },
  api: { token: setting(z.string().min(8), { secret: true }) },
};
