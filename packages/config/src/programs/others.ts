// The programs whose rules are only data.

import { splitList } from "@ini/parser/internal";
import { NESTED, type ProgramRules, RAW, STANDARD } from "./program.js";

// The name runs to the first `]`, and the rest of the line is ignored.
const TO_FIRST_BRACKET = /^\[([^\]]*)\].*/s;

const KEY_FILE = { comments: ["#"], tight: true };
const KEY_FILE_ESCAPES = { s: " ", n: "\n", t: "\t", r: "\r", "\\": "\\" };

// GLib rejects a whole file for one bracket in a name, unless it encloses a locale, as in `Name[de]`.
const GLIB_BRACKETS = {
  path: /^(?![^[\]]*(?:[^[\] ]\[[\w.@-]+\])?$)/,
  message: 'GLib allows brackets in a name only round a locale, as in "Name[de]"',
};

const GLIB = { ...KEY_FILE, needsSection: true, keepTrailingSpace: true, unwritable: [GLIB_BRACKETS] };

const INVENTORY = "an Ansible inventory";

export const OTHERS = {
  editorconfig: { ...NESTED, files: "*.editorconfig editorconfig", dialect: "editorconfig", nesting: "none" },

  npm: {
    ...STANDARD,
    files: "*.npmrc npmrc",
    dialect: "npm",
    nesting: "unescaped",
    sectionDepth: 0,
    placeholders: "npm",
    unwritable: [
      { value: /^\s|\s$/, message: "npm drops the blanks at a value's ends, even inside quotes" },
      { value: /[\u2028\u2029]/, message: "npm drops a line with a Unicode line separator" },
    ],
  },

  desktop: {
    ...NESTED,
    files: "*.desktop *.directory index.theme mimeapps.list",
    dialect: "desktop",
    sectionDepth: 1,
    // Values are read and written with their escapes in them.
    unwritable: [
      GLIB_BRACKETS,
      {
        value: /(?<!\\)(?:\\\\)*\\(?![sntr;,\\])/,
        message: 'GLib takes "\\" for the start of an escape; write "\\\\" for a backslash',
      },
    ],
  },

  mysql: {
    ...NESTED,
    files: `my.cnf .my.cnf my.ini mysql.cnf mysqld.cnf mariadb.cnf .mariadb.cnf mysql/{,*/}*.cnf
      my.cnf.d/{,*/}*.cnf mysql.conf.d/*.cnf mariadb.conf.d/*.cnf my.cnf.fallback`,
    dialect: "mysql",
    sectionDepth: 1,
    keyNormalization: "dashes",
    sectionNormalization: "case",
  },

  samba: {
    ...RAW,
    files: "smb.conf smb4.conf",
    header: TO_FIRST_BRACKET,
    bareKeys: "drop",
    backslash: "nothing",
    squeezeSpace: true,
    keyNormalization: "caseAndBlanks",
    sectionNormalization: "case",
    repeatedKeys: /^include$/i,
    includeKeys: /(?:^|\.)(?:include|config ?file)$/i,
  },

  networkManager: {
    ...RAW,
    files: "NetworkManager.conf NetworkManager/conf.d/*.conf",
    ...GLIB,
  },

  connection: {
    ...RAW,
    files: "*.nmconnection NetworkManager/system-connections/*",
    ...GLIB,
    escapes: KEY_FILE_ESCAPES,
  },

  kde: {
    ...RAW,
    files: `kdeglobals kwinrc kwinrulesrc kglobalshortcutsrc khotkeysrc kcminputrc kxkbrc kscreenlockerrc
      ksmserverrc krunnerrc kwalletrc klipperrc konsolerc dolphinrc katerc okularrc spectaclerc baloofilerc
      powerdevilrc plasma*rc *.knsrc *.notifyrc *.kksrc *.themerc`,
    ...KEY_FILE,
    // `[$i]` locks a file, a group or a key, and `[$e]` has KDE expand variables in a value.
    comments: ["#", "[$i]"],
    header: /^\[([^\]]*(?:\]\[(?!\$i\]\s*$)[^\]]*)*)\].*/s,
    chainedHeaders: true,
    nesting: "dots",
    sectionDepth: Infinity,
    keyMarks: /\[\$[ie]+\]/g,
    commands: /^([^=]+\[\$[ie]*d[ie]*\])/,
    removals: /\[\$[ie]*d[ie]*\]$/,
    escapes: KEY_FILE_ESCAPES,
  },

  rclone: {
    ...RAW,
    files: "rclone.conf .rclone.conf",
    needsSection: true,
    trimHeader: true,
    sectionDepth: Infinity,
    delimiters: ["=", ":"],
    quotes: "paired",
    quoteMarks: ["`", '"""'],
  },

  dnf: {
    ...RAW,
    files: "*.repo yum.conf dnf.conf etc/dnf/{,plugins/,aliases.d/}*.conf yum/pluginconf.d/*.conf",
    needsSection: true,
    sectionDepth: Infinity,
    tight: true,
    indentation: "always",
    quotes: "paired",
    quoteMarks: ['"', "'"],
  },

  openstack: {
    ...RAW,
    files: `nova.conf nova-compute.conf neutron.conf cinder.conf keystone.conf glance-*.conf ironic.conf
      octavia.conf barbican.conf ml2_conf.ini neutron{,-common}/{,plugins/*/}*.ini rootwrap.d/*.filters
      etc/{nova,neutron,cinder,keystone,glance,heat,placement,manila,designate}/{,*.conf.d/}*.conf`,
    needsSection: true,
    sectionDepth: Infinity,
    sectionNormalization: "case",
    delimiters: ["=", ":"],
    duplicates: "array",
    indentation: "untilBlank",
    quotes: "paired",
    quoteMarks: ['"', "'"],
  },

  mercurial: {
    ...RAW,
    files: "*.hgrc hgrc mercurial.ini hgrc.d/*.rc mercurial/{,defaultrc/}*.rc",
    header: /^\[([^[]+)\].*/s,
    indentation: "untilBlank",
    commands: /^(%include|%unset)\s/,
    repeatedKeys: /^%(?:include|unset)$/,
    includeKeys: /(?:^|\.)%include$/,
    removals: /^%unset$/,
  },

  pacman: {
    ...RAW,
    files: "pacman.conf pacman.d/*mirrorlist",
    comments: ["#"],
    bareKeys: true,
    flagKeys: /^(?:Color|UseSyslog|CheckSpace|VerbosePkgLists|NoProgressBar|ILoveCandy|Disable[A-Z]\w+)$/,
    repeatedKeys:
      /^(?:Include|(?:Cache)?Server|(?:Cache|Hook)Dir|(?:Hold|Ignore)Pkg|IgnoreGroup|No(?:Upgrade|Extract)|Architecture|CleanMethod|Usage|\w*SigLevel)$/,
    includeKeys: /(?:^|\.)Include$/,
  },

  wireguard: {
    ...RAW,
    files: "wg[0-9].conf wg[0-9][0-9].conf wireguard/*.conf",
    comments: ["#"],
    inlineComments: { "#": "anywhere" },
    needsSection: true,
    keyNormalization: "caseAndBlanks",
    sectionNormalization: "case",
    listSections: /^Peer$/i,
    repeatedKeys: /^(?:Address|AllowedIPs|DNS|(?:Pre|Post)(?:Up|Down))$/i,
    // wg(8) and wg-quick(8) give these as lists with commas. Any other line, such as a hook's command, is one item.
    split: (text, { key }) =>
      /^(?:Address|AllowedIPs|DNS)$/i.test(key) ? text.split(/[,\s]+/).filter(Boolean) : [text],
  },

  uwsgi: {
    ...RAW,
    files: `uwsgi.ini *[._-]uwsgi.ini uwsgi[._-]*.ini uwsgi.d/*.ini uwsgi-emperor/{,vassals/}*.ini
      uwsgi/{apps-available,apps-enabled,vassals,sites,conf}/*.ini`,
    needsSection: true,
    bareKeys: true,
    duplicates: "array",
    includeKeys: /\.(?:ini|include|inherit|xml|yaml|json)$/,
  },

  // `+Key`, `-Key` and `!Key` modify lists from the engine's own files, so the sign stays part of the key.
  unreal: {
    ...RAW,
    files: `DefaultEngine.ini DefaultGame.ini DefaultInput.ini DefaultEditor*.ini DefaultGameplayTags.ini
      DefaultDeviceProfiles.ini DefaultScalability.ini *GameUserSettings.ini Engine/Config/Base*.ini
      Saved/Config/*/*.ini`,
    comments: [";", "//"],
    needsSection: true,
    sectionDepth: Infinity,
    tight: true,
    bareKeys: "drop",
    duplicates: "array",
    addsAcrossFiles: /^[+.-]/,
    // Commas do not split a struct, such as `(Name="Jump",Key=Space)`, or a line that adds one item.
    split: (text, { key }) => (text.startsWith("(") || /^[+.-]/.test(key) ? [text] : splitList(text)),
    keyNormalization: "case",
    sectionNormalization: "case",
    quotes: "paired",
    quoteMarks: ['"'],
    escapes: { n: "\n", r: "\r", t: "\t", '"': '"', "'": "'", "\\": "\\" },
  },

  registry: { ...STANDARD, files: "*.reg", foreign: "a Windows registry file" },
  setupInformation: { ...STANDARD, files: "*.inf", foreign: "a Windows setup information file" },
  kerberos: {
    ...STANDARD,
    files: "krb5.conf krb5.ini kdc.conf krb5.conf.d/*",
    foreign: "a Kerberos profile",
  },
  godot: { ...STANDARD, files: "project.godot export_presets.cfg *.tscn *.tres", foreign: "a Godot file" },
  inventory: { ...STANDARD, files: "etc/ansible/hosts", foreign: INVENTORY },
  // Ordinary apps use these names too, so the text must also have a bare host name or a host with Ansible variables.
  perhapsInventory: {
    ...STANDARD,
    files: "hosts hosts.ini inventory inventory.ini inventor{y,ies}/{,*/}*.ini",
    lookalike: { pattern: /^[^\s#;=]+[ \t]+ansible_\w+=|^\w[\w.:[\]-]*$/m, message: INVENTORY },
  },
} satisfies Record<string, ProgramRules>;
