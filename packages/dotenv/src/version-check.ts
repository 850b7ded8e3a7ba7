// The packages share code that is not public, and no installer keeps their versions equal.

import { version as parserVersion } from "@ini/parser/internal";
import manifest from "../package.json" with { type: "json" };

if (parserVersion !== manifest.version) {
  throw new Error(
    `${manifest.name} ${manifest.version} needs @ini/parser ${manifest.version}, but finds another version; install all @ini packages of one version`,
  );
}
