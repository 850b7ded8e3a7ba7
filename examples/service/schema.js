// What the service needs. `ini check config/default.ini config/development.ini --schema schema.js` checks files against it.
import { z } from "zod";

export default z.object({
  greeting: z.string().min(1),
  server: z.object({
    host: z.string(),
    port: z.number().int().min(0).max(65_535),
    requestTimeout: z.number().positive(),
    maxBody: z.number().positive(),
  }),
  features: z.object({ shout: z.boolean() }),
  api: z.object({ token: z.string().min(8) }),
});

export const tags = {
  server: { tags: { requestTimeout: { type: "duration" }, maxBody: { type: "size" } } },
};
