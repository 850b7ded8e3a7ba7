/** Next.js calls this when the server starts, and not during the build. */
export async function register() {
  if (process.env.NEXT_RUNTIME === "nodejs") {
    try {
      const { settings } = await import("./settings");
      settings.check();
    } catch (error) {
      // If this function threw, the server would stay up and fail each request.
      console.error(error);
      process.exit(1);
    }
  }
}
