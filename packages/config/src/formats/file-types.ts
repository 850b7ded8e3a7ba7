// The one table that says what a file is. Loading, writing and the command all ask it.

import { endsLike } from "@ini/base";
import type { GrammarOptions } from "@ini/parser/internal";
import { optionsOf, type Program } from "./programs/rules.js";

/** A kind of file. */
export interface FileType {
  format: string;
  /** The extensions that mean this format. They count before any name. */
  extensions?: string[];
  /** Globs for the end of a path, with a space between them. Case is ignored, and the first row that matches counts. */
  names?: string;
  /** For INI, the program by whose rules it is read. */
  program?: Program;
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

  { format: "ini", program: "editorconfig", names: "*.editorconfig editorconfig" },
  { format: "ini", program: "npm", names: "*.npmrc npmrc" },
  {
    format: "ini",
    program: "git",
    names: `*.gitconfig gitconfig *.gitconfig.local .gitconfig[._-]* gitconfig[._-]* *.gitmodules gitmodules
      *.git/config git/config *.git/modules/{*,*/*,*/*/*,*/*/*/*,*/*/*/*/*,*/*/*/*/*/*}/config config.worktree
      .config/git/config[._-]* .config/git/*.inc .lfsconfig`,
  },
  {
    format: "ini",
    program: "python",
    names: `tox.ini pytest.ini .pytest.ini mypy.ini .mypy.ini pip.ini pip.conf *pylintrc .flake8 .coveragerc
      .pypirc .isort.cfg .bumpversion.cfg buildout.cfg`,
  },
  { format: "ini", program: "interpolating", names: "setup.cfg alembic.ini airflow.cfg" },
  { format: "ini", program: "aws", names: ".aws/config .aws/credentials" },
  {
    format: "ini",
    program: "supervisor",
    names: "supervisord.conf supervisord.ini supervisor/conf.d/*.{conf,ini} supervisor{,d}.d/*.{conf,ini}",
  },
  { format: "ini", program: "ansible", names: "ansible.cfg .ansible.cfg" },
  {
    format: "ini",
    program: "fail2ban",
    names: "jail.local fail2ban/*.{conf,local} fail2ban/*.d/*.{conf,local} fail2ban.conf fail2ban.local",
  },
  {
    format: "ini",
    program: "tuned",
    names: "tuned.conf tuned-main.conf tuned/*-variables.conf tuned/recommend.d/*.conf",
  },
  {
    format: "ini",
    program: "openstack",
    names: `nova.conf nova-compute.conf neutron.conf cinder.conf keystone.conf glance-*.conf ironic.conf
      octavia.conf barbican.conf ml2_conf.ini neutron{,-common}/{,plugins/*/}*.ini rootwrap.d/*.filters
      etc/{nova,neutron,cinder,keystone,glance,heat,placement,manila,designate}/{,*.conf.d/}*.conf`,
  },
  { format: "ini", program: "platformio", names: "platformio.ini platformio_override.ini" },
  {
    format: "ini",
    program: "klipper",
    names: "printer.cfg printer_data/config/{,*/}*.cfg klipper_config/{,*/}*.cfg klipper/config/*.cfg",
  },
  {
    format: "ini",
    program: "mercurial",
    names: "*.hgrc hgrc mercurial.ini hgrc.d/*.rc mercurial/{,defaultrc/}*.rc",
  },
  {
    format: "ini",
    program: "fpm",
    names: "php-fpm.conf php-fpm.d/*.{ini,conf} php{,[0-9]*}/{,*/,*/*/}pool.d/*.{ini,conf}",
  },
  {
    format: "ini",
    program: "php",
    names: `php.ini php.ini-development php.ini-production php-cli.ini .user.ini php.d/*.{ini,conf}
      php{,[0-9]*}/{,*/,*/*/}{conf.d,mods-available}/*.{ini,conf}`,
  },
  {
    format: "ini",
    program: "systemdUnit",
    names: `*.service *.socket *.timer *.mount *.automount *.swap *.target *.path *.slice *.container *.volume
      *.kube *.pod containers/systemd/{,*/}*.{image,build,artifact}
      {*.,}{service,socket,timer,mount,automount,swap,target,path,slice,scope}.d/*.conf
      *.{container,volume,kube,pod}.d/*.conf containers/systemd/*.d/*.conf`,
  },
  {
    format: "ini",
    program: "systemd",
    names: `*.network *.netdev *.link *.nspawn *.{network,netdev,link}.d/*.conf
      {etc,lib,run}/systemd/{,*.d/}*.conf`,
  },
  { format: "ini", program: "desktop", names: "*.desktop *.directory index.theme mimeapps.list" },
  {
    format: "ini",
    program: "mysql",
    names: `my.cnf .my.cnf my.ini mysql.cnf mysqld.cnf mariadb.cnf .mariadb.cnf mysql/{,*/}*.cnf
      my.cnf.d/{,*/}*.cnf mysql.conf.d/*.cnf mariadb.conf.d/*.cnf my.cnf.fallback`,
  },
  { format: "ini", program: "samba", names: "smb.conf smb4.conf" },
  { format: "ini", program: "networkManager", names: "NetworkManager.conf NetworkManager/conf.d/*.conf" },
  { format: "ini", program: "connection", names: "*.nmconnection NetworkManager/system-connections/*" },
  { format: "ini", program: "rclone", names: "rclone.conf .rclone.conf" },
  {
    format: "ini",
    program: "dnf",
    names: "*.repo yum.conf dnf.conf etc/dnf/{,plugins/,aliases.d/}*.conf yum/pluginconf.d/*.conf",
  },
  { format: "ini", program: "pacman", names: "pacman.conf pacman.d/*mirrorlist" },
  { format: "ini", program: "wireguard", names: "wg[0-9].conf wg[0-9][0-9].conf wireguard/*.conf" },
  {
    format: "ini",
    program: "uwsgi",
    names: `uwsgi.ini *[._-]uwsgi.ini uwsgi[._-]*.ini uwsgi.d/*.ini uwsgi-emperor/{,vassals/}*.ini
      uwsgi/{apps-available,apps-enabled,vassals,sites,conf}/*.ini`,
  },
  {
    format: "ini",
    program: "unreal",
    names: `DefaultEngine.ini DefaultGame.ini DefaultInput.ini DefaultEditor*.ini DefaultGameplayTags.ini
      DefaultDeviceProfiles.ini DefaultScalability.ini *GameUserSettings.ini Engine/Config/Base*.ini
      Saved/Config/*/*.ini`,
  },
  {
    format: "ini",
    program: "kde",
    names: `kdeglobals kwinrc kwinrulesrc kglobalshortcutsrc khotkeysrc kcminputrc kxkbrc kscreenlockerrc
      ksmserverrc krunnerrc kwalletrc klipperrc konsolerc dolphinrc katerc okularrc spectaclerc baloofilerc
      powerdevilrc plasma*rc *.knsrc *.notifyrc *.kksrc *.themerc`,
  },
  { format: "ini", program: "registry", names: "*.reg" },
  { format: "ini", program: "setupInformation", names: "*.inf" },
  { format: "ini", program: "kerberos", names: "krb5.conf krb5.ini kdc.conf krb5.conf.d/*" },
  { format: "ini", program: "godot", names: "project.godot export_presets.cfg *.tscn *.tres" },
  { format: "ini", program: "inventory", names: "etc/ansible/hosts" },
  {
    format: "ini",
    program: "perhapsInventory",
    names: "hosts hosts.ini inventory inventory.ini inventor{y,ies}/{,*/}*.ini",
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
  const named = typeMatching(path.replaceAll("\\", "/").toLowerCase());
  const options = named?.program ? optionsOf(named.program) : {};
  return { format: (typeNamed(extensionOf(path)) ?? named)?.format, options };
}

function typeMatching(path: string): FileType | undefined {
  // Boot pays for each glob that is taken apart, so only those that can end as the path does get that far.
  const last = path.at(-1)?.replace(/[^a-z\d]/, "") ?? "";
  const candidates = new RegExp(`(?<!\\S)\\S*[${last}*}](?!\\S)`, "gi");
  return FILE_TYPES.find(({ names = "" }) =>
    names.match(candidates)?.some((glob) => endsLike(path, glob.toLowerCase())),
  );
}
