import type { DialectName } from "@ini/parser/internal";

// Matched against the whole path, with forward slashes. The first match counts.
const WELL_KNOWN: [DialectName, RegExp][] = [
  ["editorconfig", /[/.]editorconfig$/],
  ["npm", /\/\.?npmrc$|\/\.npmrc\.\w+$/],
  ["git", /[/.]git(config|modules)(\.local)?$|[/.]git\/config(\.worktree)?$|\/\.lfsconfig$/],
  [
    "python",
    /\/(setup|tox|airflow|ansible|buildout|\.isort|\.bumpversion)\.cfg$|\/(tox|\.?pytest|\.?mypy|alembic|pip)\.ini$/,
  ],
  [
    "python",
    /\/(\.?pylintrc|\.flake8|\.coveragerc|\.pypirc|pip\.conf|supervisord\.conf|\.aws\/(config|credentials))$/,
  ],
  ["php", /\/(php(-[\w.]+)?\.ini(-\w+)?|\.user\.ini|php-fpm\.conf)$/],
  [
    "php",
    /\/php[\d.]*\/([^/]+\/){0,2}(conf\.d|pool\.d|mods-available)\/[^/]+\.(ini|conf)$|\/php(-fpm)?\.d\/[^/]+\.(ini|conf)$/,
  ],
  [
    "systemd",
    /\.(service|socket|timer|mount|automount|swap|target|path|slice|network|netdev|link|nspawn)(\.d\/[^/]+\.conf)?$/,
  ],
  ["systemd", /\/(etc|lib|run)\/systemd\/([^/]+\.d\/)?[^/]+\.conf$/],
  ["desktop", /\.(desktop|directory)$|\/(index\.theme|mimeapps\.list)$/],
  [
    "mysql",
    /\/\.?(my(sqld?)?|mariadb)(-[\w.-]+)?\.cnf$|\/my\.ini$|\/(mysql|my\.cnf\.d)\/([^/]+\/)?[^/]+\.cnf$/,
  ],
];

/** The dialect that a well-known file name implies. */
export function dialectFor(path: string): DialectName | undefined {
  const slashed = `/${path.replaceAll("\\", "/")}`;
  return WELL_KNOWN.find(([, pattern]) => pattern.test(slashed))?.[0];
}
