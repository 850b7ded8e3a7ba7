// An HTTP server whose answer follows its file. Usage: node examples/server.js [FILE]
import { createServer } from "node:http";
import ini from "@ini/config";

const file = process.argv[2] ?? "testdata/server.ini";
ini.loadFiles(file);
ini.on("reload.data", ({ changed }) => console.log(`changed: ${changed.join(", ")}`));
ini.on("reload.error", (error) => console.error(`keeping the last good settings: ${error.message}`));
await ini.watch({ validate: (candidate) => candidate.mustString("message") });

const server = createServer((_request, response) => response.end(`${ini.string("message")}\n`));
server.listen(ini.int("port"), "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${server.address().port} follows ${file}`);
});
