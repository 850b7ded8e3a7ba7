// The packages share internal code, so their versions must be equal, and no package manager ensures that.

import { version as parserVersion } from "@ini/parser/internal";
import manifest from "../package.json" with { type: "json" };

if (parserVersion !== manifest.version) {
  throw new Error(
    `${manifest.name} ${manifest.version} needs @ini/parser ${manifest.version}, but finds another version; install all @ini packages of one version`,
  );
}
