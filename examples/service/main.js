// An HTTP service with typed, live settings. Usage: NODE_ENV=development node examples/service/main.js
import { createServer } from "node:http";
import ini, { IniError } from "@ini/config";

const faultsOf = (error) => (error.issues ?? [error]).map(({ message }) => message).join("\n");

// The settings are read when their module loads. A fault in them needs no stack trace.
const [{ settings }, { answer }] = await Promise.all([import("./settings.js"), import("./app.js")]).catch(
  (error) => {
    if (!(error instanceof IniError)) throw error;
    console.error(faultsOf(error));
    process.exit(1);
  },
);

const { host, port, requestTimeout } = settings.current.server;
const server = createServer({ requestTimeout, headersTimeout: 0 }, (request, response) => {
  const { status, body } = answer(request.headers);
  response.writeHead(status).end(`${body}\n`);
});

settings.onChange(() => console.log("reloaded", settings));
settings.onChange("server.requestTimeout", (next) => {
  server.requestTimeout = next;
});
settings.onChange("server.port", () => console.warn("the new port takes effect at the next start"));
ini.on("reload.error", (error) => console.error(`keeping the last good settings:\n${faultsOf(error)}`));
await ini.watch();

server.listen(port, host, () => console.log(`http://${host}:${server.address().port} runs with`, settings));
