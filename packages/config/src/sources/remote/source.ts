import {
  cannotRead,
  IniError,
  isInstanceOf,
  isRecord,
  maskCause,
  maskText,
  SourceError,
} from "@ini/parser/internal";
import { textLayer } from "../../formats/read.js";
import type { ResolvedOptions } from "../../options.js";
import { objectEntry } from "../../store/data.js";
import { type Entry, withOrigin } from "../../store/entry.js";
import type { Loader } from "../../store/layer.js";
import { EMPTY_LAYER, type Layer } from "../../store/layer.js";
import type { Origin } from "../../store/origin.js";
import { Paths } from "../../store/paths.js";
import { formatFor, type SourceContext } from "../context.js";
import { asVariable, byName, prefixOf, variableAfter, variableEntry } from "../variables.js";

/** What a source gives: an object of data, or text or bytes in its `format`. */
export type SourceContent = object | string | Uint8Array;

/** Anything that configuration can be loaded from. */
export interface Source {
  /** What errors and `explain` call it. */
  name: string;
  /** The format of the text that `read` gives, if it gives text. */
  format?: string;
  /** Reads its current content. It should stop when `signal` aborts, or after `maxBytes` bytes. */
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
  /** A prefix, or `""`. The source's names that start with it are matched to keys as variables are. */
  variables?: string | undefined;
  /** Masks its values, and keeps them out of files. */
  secret?: boolean | undefined;
  /** If it is unreachable, warns and continues without it. `watch` loads it once it is available. */
  optional?: boolean | undefined;
}

/** A loader for a `Source`. Its text cannot include files. */
export function sourceLoader(
  context: SourceContext,
  source: Source,
  sourceOptions: SourceOptions,
): Loader<Promise<Layer>> {
  if (typeof source?.read !== "function") throw new TypeError("a source is { name, read(), watch?(notify) }");
  const name = maskText(String(source.name), context.options.secrets);
  const { parseEnv, variables, secret, optional } = sourceOptions;
  const options = {
    ...context.options,
    filename: name,
    include: undefined,
    ...(secret && { secrets: /^/ }),
  };
  const interpolation = parseEnv ? "always" : "referencesOnly";
  // A driver that is missing is reported before anything is fetched.
  if (source.format) formatFor(context, source.format, name);

  const fetchContent = async (signal: AbortSignal | undefined): Promise<SourceContent> => {
    try {
      return await source.read({
        signal,
        maxBytes: options.maxBytes,
        encoding: options.encoding,
        warn: context.warn,
      });
    } catch (cause) {
      throw cause instanceof IniError ? cause : cannotRead(name, maskCause(cause));
    }
  };

  const layerOf = (content: SourceContent): Layer => {
    if (typeof content === "string" || isInstanceOf(content, Uint8Array)) {
      return textLayer(
        content,
        formatFor(context, source.format ?? options.readFormat, name),
        options,
        interpolation,
      );
    }
    if (!isRecord(content)) throw new SourceError(`${name}: read() gave neither an object nor text`);
    return {
      root: objectEntry(content, { origin: { kind: "data", name, interpolation } }, options.sectionSep),
    };
  };

  // An optional source may fail only until its first success. After that, the reload fails and the last values stay.
  let mayBeMissing = optional === true;
  return {
    get polled() {
      return mayBeMissing || !source.watch;
    },
    read: async (signal) => {
      let content: SourceContent;
      try {
        content = await fetchContent(signal);
      } catch (error) {
        if (!mayBeMissing || !(error instanceof SourceError) || signal?.aborted) throw error;
        context.warn(
          `${error.message}; it is optional, so its values are left out until watch or reload reaches it`,
        );
        return EMPTY_LAYER;
      }
      let layer = layerOf(content);
      mayBeMissing = false;
      if (secret)
        layer = {
          root: withOrigin(layer.root as Entry, (origin) => ({ ...origin, isSecret: true })),
          isSecret: true,
        };
      return typeof variables === "string"
        ? asVariables(layer.root as Entry, prefixOf(variables), options)
        : layer;
    },
    isOptional: optional === true,
    watch: async (notify) => {
      const stop = (await source.watch?.(notify)) as (() => unknown) | { close?(): unknown } | undefined;
      return () => (typeof stop === "function" ? stop() : stop?.close?.());
    },
  };
}

/** Turns the top-level keys of a source into variables. */
function asVariables(root: Entry, prefix: string, options: ResolvedOptions): Layer {
  const named = new Map(root.children?.(new Paths(options)).map((entry) => [entry.name, entry]));
  const entries = [...named.values()].filter(({ name }) => name.startsWith(prefix));
  const variables = entries
    .sort((one, other) => byName(one.name, other.name))
    .flatMap((entry) => {
      const { name, raw, line } = entry;
      const origin: Origin = {
        kind: "variable",
        name: root.origin.name,
        variable: name,
        isSecret: root.origin.isSecret,
        interpolation: "never",
      };
      return variableAfter(
        prefix,
        typeof raw === "string"
          ? variableEntry(name, raw, origin, line, options)
          : asVariable(entry, origin, line),
      );
    });
  return { variables };
}
