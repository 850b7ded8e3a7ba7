require("./unreadable-install.cjs")({
  Config: require("@ini/config").Config,
  dotenv: require("@ini/dotenv"),
  yaml: require("@ini/config/yaml"),
  toml: require("@ini/config/toml"),
  z: require("zod").z,
});
