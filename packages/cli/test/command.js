import { folder, root, start } from "../../../testdata/sandbox.js";

// CI runs the tests again with INI_COMMAND set to each installed command.
const COMMAND = process.env.INI_COMMAND ?? `${root}packages/cli/bin/ini.js`;

/** Runs the command in a new folder with these files. The arguments are an array, or a space-separated string. */
export async function ini(args, files = {}, options = {}) {
  const path = typeof files === "function" ? files : folder(files);
  const words = typeof args === "string" ? args.split(" ") : args;
  return { path, ...(await start(process.execPath, [COMMAND, ...words], { cwd: path(), ...options }).done) };
}

/** Runs a command on the one file that it names. `after` is that file's text afterwards. */
export async function onFile(args, text) {
  const name = (typeof args === "string" ? args.split(" ") : args)[1];
  const { path, ...result } = await ini(args, { [name]: text });
  return { ...result, after: path.read(name) };
}
