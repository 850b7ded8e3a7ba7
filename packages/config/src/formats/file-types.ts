// The one table that says what a file is. Loading, writing and the command all ask it.

import { endsLike } from "@ini/base";
import type { GrammarOptions } from "@ini/parser/internal";

/** A kind of file. */
export interface FileType {
  format: string;
  /** The extensions that mean this format. They count before any name. */
  extensions?: string[];
  /** Globs for the end of a path, with a space between them. The first row that matches counts. */
  names?: string;
  /** For INI, how the file's own program reads it. */
  options?: GrammarOptions;
  /** Set if the format is a driver on the subpath of its name: the package that it needs, if any. */
  driver?: { library?: string };
}

/** Every kind of file that is known by its path. */
export const FILE_TYPES: readonly FileType[] = [
  { format: "ini", extensions: ["ini"] },
  { format: "json", extensions: ["json", "jsonc"] },
  { format: "env", extensions: ["env"], names: ".env .env.*" },
  { format: "json5", extensions: ["json5"], driver: { library: "json5" } },
  { format: "yaml", extensions: ["yaml", "yml"], driver: { library: "yaml" } },
  { format: "toml", extensions: ["toml"], driver: { library: "smol-toml" } },
  { format: "properties", extensions: ["properties"], driver: { library: "dot-properties" } },
  { format: "hcl", extensions: ["hcl", "tfvars"], driver: {} },

  { format: "ini", options: { dialect: "editorconfig" }, names: "*.editorconfig editorconfig" },
  { format: "ini", options: { dialect: "npm" }, names: "*.npmrc npmrc" },
  {
    format: "ini",
    options: { dialect: "git" },
    names: `*.gitconfig gitconfig *.gitconfig.local *.gitmodules gitmodules *.git/config git/config
      config.worktree .lfsconfig`,
  },
  {
    format: "ini",
    options: { dialect: "python" },
    names: `setup.cfg tox.ini pytest.ini .pytest.ini mypy.ini .mypy.ini alembic.ini pip.ini pip.conf *pylintrc
      .flake8 .coveragerc .pypirc .isort.cfg .bumpversion.cfg airflow.cfg ansible.cfg buildout.cfg
      supervisord.conf .aws/config .aws/credentials`,
  },
  {
    format: "ini",
    options: { dialect: "php" },
    names: `php.ini php.ini-development php.ini-production php-cli.ini .user.ini php-fpm.conf
      php{,[0-9]*}/{,*/,*/*/}{conf.d,pool.d,mods-available}/*.{ini,conf} php{,-fpm}.d/*.{ini,conf}`,
  },
  {
    format: "ini",
    options: { dialect: "systemd" },
    names: `*.service *.socket *.timer *.mount *.automount *.swap *.target *.path *.slice *.network *.netdev
      *.link *.nspawn *.{service,socket,timer,mount,slice,network}.d/*.conf {etc,lib,run}/systemd/{,*.d/}*.conf`,
  },
  {
    format: "ini",
    options: { dialect: "desktop" },
    names: "*.desktop *.directory index.theme mimeapps.list",
  },
  {
    format: "ini",
    options: { dialect: "mysql" },
    names: "my.cnf .my.cnf my.ini mysql.cnf mysqld.cnf mariadb.cnf {mysql,my.cnf.d}/{,*/}*.cnf",
  },
];

/** The format with this name or extension, given in lower case and without a dot. */
export function typeNamed(name: string): FileType | undefined {
  return FILE_TYPES.find(({ extensions }) => extensions?.includes(name));
}

/** A path's extension, in lower case and without its dot. */
export function extensionOf(path: string): string {
  return /[^\\/]\.([^.\\/]+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
}

/** What an absolute path says of its file: the format, and the options for reading it as INI. */
export function fileTypeOf(path: string): { format: string | undefined; options: GrammarOptions } {
  const slashed = path.replaceAll("\\", "/");
  const named = FILE_TYPES.find(({ names }) => names?.split(/\s+/).some((glob) => endsLike(slashed, glob)));
  return { format: (typeNamed(extensionOf(path)) ?? named)?.format, options: named?.options ?? {} };
}
