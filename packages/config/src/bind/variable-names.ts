// The name of the variable that sets a key, for hints and for `ini describe`.

import type { View } from "../store/view.js";

/** The variable that sets a key through the last `loadEnv`, if there is one: `APP_DB_MAX_CONNS` for `db.maxConns`. */
export function variableFor(view: View, segments: readonly string[], separator = "_"): string | undefined {
  const { prefix, isExact } = view.environments.at(-1) ?? {};
  if (prefix === undefined) return undefined;
  if (isExact) return prefix + segments.join("__");
  const levels = segments.map((segment) =>
    segment.replace(/([a-z\d])([A-Z])/g, "$1_$2").replace(/\W+/g, "_"),
  );
  return prefix + levels.join(separator).toUpperCase();
}
