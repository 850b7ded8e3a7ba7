packages:
  - packages/*

# `pnpm start` and `pnpm test` install first, so each works alone on a fresh clone.
verifyDepsBeforeRun: install

# The manifests use plain ranges and file: paths, so that npm can install them from git.
# The packages name each other as optional peers, which no installer asks a registry for.
overrides:
  "@ini/cli": workspace:*
  "@ini/config": workspace:*
  "@ini/dotenv": workspace:*
  "@ini/parser": workspace:*

# Its binary comes as an optional dependency; the install script is not needed.
ignoredBuiltDependencies:
  - esbuild
