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

/** What writes one format under one set of options. */
export interface Writer {
  /** Writes data afresh. A format without it is written by editing an empty text. */
  encode?: ((data: ConfigData, writtenOf: WrittenOf) => string) | undefined;
  /** Set if `encode` must not stand in for an `edit` that refuses. */
  isLossy?: boolean | undefined;
  /** Changes a text, and only there. New keys may take their comments from `others`. */
  edit?: ((text: string, differences: Difference[], others: LoadedText[]) => string) | undefined;
  /** The paths in a text whose values repeat others, if an edit may change them along with those. */
  repeatsIn?(text: string): string[][];
  /** What a dump can keep of a loaded text, if that is any use. */
  template(loaded: LoadedText): string | undefined;
}

/** The writer of a format. */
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
    repeatsIn: (text) =>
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
