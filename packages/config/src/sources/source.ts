import { isRecord, maskUrls, SourceError, unreadable } from "@ini/base";
import { dataLayer, textLayer } from "../formats/decode.js";
import type { Layer, Loader } from "../store/layer.js";
import { type Context, formatFor } from "./context.js";

/** What a source gives: an object of data, or text or bytes in its `format`. */
export type SourceContent = object | string | Uint8Array;

/** Anything that configuration can be loaded from. */
export interface Source {
  /** What errors and `explain` call it. */
  name: string;
  /** The format of the text that `read` gives, if it gives text. */
  format?: string;
  /** Reads its present content. It should stop at `signal`, and past `maxBytes`. */
  read(options: {
    signal?: AbortSignal | undefined;
    maxBytes?: number | undefined;
  }): SourceContent | Promise<SourceContent>;
  /** Calls `notify` after each change, and returns a function that stops that. Without it, `watch` polls. */
  watch?(notify: () => void): unknown;
}

/** Options for a source that is not on this machine. */
export interface SourceOptions {
  /** Lets its `${NAME}` placeholders read this process's environment. */
  parseEnv?: boolean | undefined;
}

/** A loader for a `Source`. Its text can include no files. */
export function sourceLoader(
  context: Context,
  source: Source,
  { parseEnv = false }: SourceOptions,
): Loader<Promise<Layer>> {
  if (typeof source?.read !== "function") throw new TypeError("a source is { name, read(), watch?(notify) }");
  const settings = { ...context.settings, include: undefined };
  const origin = { name: maskUrls(String(source.name)), remote: true, parseEnv };
  const format = (): ReturnType<typeof formatFor> =>
    formatFor(context, source.format ?? settings.readFormat, origin.name);
  if (source.format) format();
  return {
    polled: !source.watch,
    read: async (signal) => {
      const content = await (async () => source.read({ signal, maxBytes: settings.maxBytes }))().catch(
        (cause: unknown) => {
          throw unreadable(origin.name, cause);
        },
      );
      if (typeof content === "string" || content instanceof Uint8Array)
        return textLayer(content, format(), settings, origin);
      if (isRecord(content)) return dataLayer(content, settings, origin);
      throw new SourceError(`${origin.name}: read() gave neither an object nor text`);
    },
    watch: async (notify) => {
      const stop = (await source.watch?.(notify)) as (() => unknown) | { close?(): unknown } | undefined;
      return () => (typeof stop === "function" ? stop() : stop?.close?.());
    },
  };
}
