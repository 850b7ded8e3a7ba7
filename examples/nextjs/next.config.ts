import type { NextConfig } from "next";

export default {
  output: "standalone",
  // Next.js does not see which files the settings read, so this copies app.ini beside the server.
  outputFileTracingIncludes: { "/*": ["./app.ini"] },
} satisfies NextConfig;
