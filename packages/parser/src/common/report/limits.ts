const MEBIBYTE = 2 ** 20;

/** The default for `maxBytes`. */
export const MAX_BYTES = 64 * MEBIBYTE;
/** How deep maps, lists, names and placeholders may nest. */
export const MAX_DEPTH = 256;
/** How many characters placeholders may add to one value. */
export const MAX_EXPANSION = MEBIBYTE;
/** How deep includes may nest. */
export const MAX_INCLUDE_DEPTH = 32;
/** How many includes one read may follow. */
export const MAX_INCLUDES = 1000;
/** How many bad lines one error lists. */
export const MAX_ISSUES = 100_000;
/** The longest delay that a timer takes. A longer one would fire at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;
