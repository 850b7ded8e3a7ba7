packages:
  - packages/*

# `pnpm start` and `pnpm test` install first, so each works alone on a fresh clone.
verifyDepsBeforeRun: install

# The manifests use plain ranges and file: paths, so that npm can install them from git.
# The packages name each other only in `peerDependenciesMeta`: given a range, npm asks the registry for a missing peer,
# even an optional one. Here they find each other through the root's dependencies.
overrides:
  "@ini/cli": workspace:*
  "@ini/config": workspace:*
  "@ini/dotenv": workspace:*
  "@ini/parser": workspace:*

# Its binary comes as an optional dependency; the install script is not needed.
ignoredBuiltDependencies:
  - esbuild
