// Code that boot does without is built into files of its own: one for each `seam.ts` in the source.

/** What a seam needs of the CommonJS module that loads it. In an application's bundle that has no file. */
interface Host {
  filename?: string;
  require(id: string): unknown;
  exports: unknown;
}

/** The files that may be needed, by path: their bytes, and once those have run, their exports. */
const held = new Map<string, { bytes?: Buffer | undefined; exports?: unknown }>();

/**
 * A function that loads a seam at its first call. `files` are its own and those that it needs. By then the process may
 * have lost its install folder or its privileges. So they are read now, which costs far less than compiling them.
 */
export function seam<Code>(host: Host, files: string[], load: () => Code): () => Code {
  const { filename } = host;
  if (!filename) return load;
  const folder = filename.slice(0, Math.max(filename.lastIndexOf("/"), filename.lastIndexOf("\\")) + 1);
  held.set(filename, host);
  for (const file of files)
    if (!held.has(folder + file)) held.set(folder + file, { bytes: read(folder + file) });

  const orHeld = (id: string, require: () => unknown): unknown => {
    try {
      return require();
    } catch (error) {
      const path = folder + id.replace("./", "");
      const file = held.get(path);
      if (!file?.bytes && !file?.exports) throw error;
      file.exports ??= run(String(file.bytes), path, (inner) => orHeld(inner, () => host.require(inner)));
      return file.exports;
    }
  };
  let code: Code | undefined;
  return () => {
    code ??= orHeld(files[0] as string, load) as Code;
    return code;
  };
}

function read(path: string): Buffer | undefined {
  try {
    return process.getBuiltinModule("node:fs").readFileSync(path);
  } catch {
    return undefined;
  }
}

function run(source: string, filename: string, require: (id: string) => unknown): unknown {
  const module = { filename, require, exports: {} };
  const { compileFunction } = process.getBuiltinModule("node:vm");
  compileFunction(source, ["module", "exports", "require"], { filename })(module, module.exports, require);
  return module.exports;
}
