// How each format is written.

import { editByDriver } from "../formats/changes.js";
import type { Driver, InternalDriver, WrittenOf } from "../formats/driver.js";
import { editEnv } from "../formats/env/edit.js";
import { env } from "../formats/env/index.js";
import type { Difference, Format } from "../formats/format.js";
import { editIni, iniTemplate } from "../formats/ini/edit.js";
import { ini } from "../formats/ini/index.js";
import { editJson } from "../formats/json/edit.js";
import { type JsonSyntax, printFile } from "../formats/json/printer.js";
import { decode as decodeJson } from "../formats/json/slow-path.js";
import { withReadBack } from "../formats/read-back.js";
import type { ResolvedOptions } from "../options.js";
import type { ConfigData } from "../store/data.js";
import type { LoadedText } from "../store/layer.js";

/** Writes one format with one set of options. */
export interface Writer {
  /** Serializes data from scratch. A format without it is written by editing an empty text. */
  encode?: ((data: ConfigData, writtenOf: WrittenOf) => string) | undefined;
  /** Whether `encode` loses too much to be the fallback when `edit` fails. */
  isLossy?: boolean | undefined;
  /** Applies the differences, and leaves the rest of the text alone. New keys may take their comments from `others`. */
  edit?: ((text: string, differences: Difference[], others: LoadedText[]) => string) | undefined;
  /** The paths of a text's aliases, which may change when their anchor is edited. */
  aliasesIn?(text: string): string[][];
  /** The part of a loaded text that a dump can reuse as its layout, if any. */
  template(loaded: LoadedText): string | undefined;
}

export function writerOf(format: Format, options: ResolvedOptions): Writer {
  if (format === ini) {
    return {
      edit: (text, differences, others) => editIni(text, differences, options, others),
      template: (loaded) => iniTemplate(loaded, options),
    };
  }
  const template: Writer["template"] = ({ text }) => text;
  if (format === env) return { edit: (text, differences) => editEnv(text, differences, options), template };
  const driver = format.driver?.withOptions?.(options) ?? format.driver ?? jsonDriver();
  return {
    encode: driver.encode?.bind(driver),
    isLossy: driver.isLossy,
    aliasesIn: (text) =>
      (driver.annotationsIn?.(text) ?? []).flatMap(({ path, isAliased }) =>
        isAliased ? [path.map(String)] : [],
      ),
    edit:
      driver.edit &&
      ((text, differences) => editByDriver(driver as Required<Driver>, text, differences, options)),
    template,
  };
}

/** JSON as a driver. */
export function jsonDriver(): InternalDriver {
  const syntax: JsonSyntax = { name: "json", decode: decodeJson };
  return withReadBack({
    ...syntax,
    extensions: [],
    encode: (data, writtenOf) => printFile(data, syntax, writtenOf),
    edit: (text, changes) => editJson(text, changes, syntax),
  });
}
