import { IniError, isA, isRecord, maskCause, maskText, SourceError, unreadable } from "@ini/base";
import { textLayer } from "../../formats/read.js";
import { objectEntry } from "../../store/data.js";
import type { Layer } from "../../store/layer.js";
import type { Loader } from "../../store/loader.js";
import { type Context, formatFor } from "../context.js";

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
    /** The configuration's `encoding` option. */
    encoding?: string | undefined;
    /** Gives a warning, once. */
    warn?: ((message: string) => void) | undefined;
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
  const name = maskText(String(source.name), context.settings.secrets);
  const settings = { ...context.settings, filename: name, include: undefined };
  const expansion = parseEnv ? "always" : "referencesOnly";
  // A driver that is missing is reported before anything is fetched.
  if (source.format) formatFor(context, source.format, name);

  const fetchContent = async (signal: AbortSignal | undefined): Promise<SourceContent> => {
    try {
      return await source.read({
        signal,
        maxBytes: settings.maxBytes,
        encoding: settings.encoding,
        warn: context.warn,
      });
    } catch (cause) {
      throw cause instanceof IniError ? cause : unreadable(name, maskCause(cause));
    }
  };

  return {
    polled: !source.watch,
    read: async (signal) => {
      const content = await fetchContent(signal);
      if (typeof content === "string" || isA(content, Uint8Array)) {
        const format = formatFor(context, source.format ?? settings.readFormat, name);
        return textLayer(content, format, settings, expansion);
      }
      if (isRecord(content))
        return {
          root: objectEntry(content, { origin: { kind: "data", name, expansion } }, settings.sectionSep),
        };
      throw new SourceError(`${name}: read() gave neither an object nor text`);
    },
    watch: async (notify) => {
      const stop = (await source.watch?.(notify)) as (() => unknown) | { close?(): unknown } | undefined;
      return () => (typeof stop === "function" ? stop() : stop?.close?.());
    },
  };
}
