import type { Config } from "@ini/config";
import { quote } from "@ini/parser/internal";
import { caution } from "../output.js";

/** Warns of each key that a file repeats, where only the last repeat counts. */
export function warnOfDroppedRepeats(config: Config): void {
  for (const key of config.keys()) {
    const about = config.explain(key, { redact: true });
    const dropped = about?.overridden.find(({ source, raw }) => source === about.source && raw !== "");
    if (!about?.line || !dropped) continue;
    const hint = "remove one, or pass --duplicates array to keep all";
    caution(`${about.source}:${about.line}: ${quote(key)} drops its repeat on line ${dropped.line}; ${hint}`);
  }
}
