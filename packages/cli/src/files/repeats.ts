import type { Config } from "@ini/config";
import { quote } from "@ini/parser/internal";
import { warn } from "../output.js";

/** Warns of each key that a file repeats, where only the last repeat counts. */
export function warnOfDroppedRepeats(config: Config): void {
  for (const key of config.keys()) {
    const origin = config.explain(key, { redact: true });
    const dropped = origin?.overridden.find(({ source, raw }) => source === origin.source && raw !== "");
    if (!origin?.line || !dropped) continue;
    const hint = "remove one, or pass --duplicates array to keep all";
    warn(`${origin.source}:${origin.line}: ${quote(key)} drops its repeat on line ${dropped.line}; ${hint}`);
  }
}
