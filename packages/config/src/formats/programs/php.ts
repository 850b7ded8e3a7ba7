// How PHP reads its own configuration, where that differs from the dialect "php", which is `parse_ini_file`.

import type { Dialect } from "@ini/parser/internal";

const EXTENSIONS = /^(?:zend_)?extension$/i;

const START_UP: Partial<Dialect> = {
  // As in the dialect, but a quote must close, and a `;` must be inside quotes.
  header: /^\[((?:[^\]"';]|"[^"]*"|'[^']+')*)\]/,
  keyRule: {
    pattern:
      /^(?!(?:on|off|yes|no|true|false|none|null)$)[^\t"$&|^~!(){}[]+(?:\[(?:[^\]"']|"[^"]*"|'[^']+')*\])?$/i,
    says: 'has none of "$&|^~!(){} and is no word such as "on", "no" or "none"',
  },
  replaceSections: false,
  nesting: "none",
};

const PHP: Partial<Dialect> = {
  ...START_UP,
  quotes: "php",
  realSections: /^(?:PATH|HOST)=/i,
  repeatedKeys: EXTENSIONS,
  addsAcrossFiles: EXTENSIONS,
};

const FPM: Partial<Dialect> = {
  ...START_UP,
  quotes: "phpLine",
  bareKeys: false,
  repeatedKeys: /^(?:include|php_(?:admin_)?value\[extension\])$/,
  includeKeys: /(?:^|\.)include$/,
};

/** The rules for php.ini, its conf.d and .user.ini. */
export function phpRules(): Partial<Dialect> {
  return PHP;
}

/** The rules for php-fpm.conf and its pools. */
export function fpmRules(): Partial<Dialect> {
  return FPM;
}
