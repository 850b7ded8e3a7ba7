import { ConversionError, getOwn } from "@ini/base";
import type { KeyName } from "../store/rules.js";

// Only blanks count in these. A backslash is part of a unit's name, as in `dev-disk-by\x2dlabel.device`.
const PLAIN = `After Before Wants Requires Requisite BindsTo BindTo PartOf Upholds Conflicts OnFailure
  OnSuccess PropagatesReloadTo ReloadPropagatedFrom PropagatesStopTo StopPropagatedFrom JoinsNamespaceOf Sockets
  WantedBy RequiredBy UpheldBy Alias Also SupplementaryGroups SystemCallFilter SystemCallLog RestrictNamespaces
  SuccessExitStatus RestartPreventExitStatus RestartForceExitStatus CoredumpFilter IPAddressAllow IPAddressDeny
  DisableControllers KillOnlyUsers KillExcludeUsers DNS FallbackDNS NTP FallbackNTP Domains BindCarrier
  DNSSECNegativeTrustAnchors RequestOptions AllowList DenyList RouterAllowList RouterDenyList PrefixAllowList
  PrefixDenyList RouteAllowList RouteDenyList`;
// In these, quotes hold a word together, and a backslash makes the next character text.
const QUOTED = `Documentation RequiresMountsFor WantsMountsFor ReadWritePaths ReadOnlyPaths InaccessiblePaths
  ReadWriteDirectories ReadOnlyDirectories InaccessibleDirectories ExecPaths NoExecPaths BindPaths BindReadOnlyPaths
  TemporaryFileSystem MountImages ExtensionImages ExtensionDirectories RuntimeDirectory StateDirectory CacheDirectory
  LogsDirectory ConfigurationDirectory Symlinks PassEnvironment CapabilityBoundingSet AmbientCapabilities SecureBits
  SystemCallArchitectures RestrictAddressFamilies RestrictFileSystems RestrictNetworkInterfaces`;
// These take C's escapes as well.
const ESCAPED = "Environment UnsetEnvironment DefaultEnvironment ManagerEnvironment LogExtraFields";
// These are lists only in the `[Match]` of a network file.
const MATCHED = `Name OriginalName MACAddress PermanentMACAddress Path Driver Type Kind Property SSID BSSID
  WLANInterfaceType`;

const BLANKS = /[ \t\r\n]+/;
// A run of escaped bytes is one token, because together they may spell one character.
const TOKEN = /(?:\\x[\da-fA-F]{2}|\\[0-3][0-7]{2})+|\\u[\da-fA-F]{4}|\\U000[\da-fA-F]{5}|\\?./gs;
const ESCAPES = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", s: " " };

/** The words of a value, if systemd splits its setting into words. */
export function wordsOf(
  text: string,
  { section, key }: KeyName,
  subject: () => string,
): string[] | undefined {
  const isIn = (names: string): boolean => names.split(/\s+/).includes(key);
  const refuse = (reason: string): never => {
    throw new ConversionError(`${subject()}, ${reason}`);
  };
  if (isIn(PLAIN)) return text.split(BLANKS).filter((word) => word !== "");
  if (isIn(QUOTED) || (section === "Match" && isIn(MATCHED))) {
    return quotedWords(text, (escaped) => escaped.replace(/\\(.)/gs, "$1"), refuse);
  }
  if (!isIn(ESCAPED)) return undefined;
  const decode = (escaped: string): string =>
    fromEscape(escaped) ?? refuse("with an escape that systemd does not know; double the backslash");
  return quotedWords(text, decode, refuse);
}

function quotedWords(
  text: string,
  decode: (escaped: string) => string,
  refuse: (reason: string) => never,
): string[] {
  const words: string[] = [];
  let word = "";
  let openQuote: string | undefined;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token.startsWith("\\")) word += decode(token);
    else if (token === openQuote) openQuote = undefined;
    else if (openQuote) word += token;
    else if (token === '"' || token === "'") openQuote = token;
    else if (!BLANKS.test(token)) word += token;
    else {
      words.push(word);
      word = "";
    }
  }
  if (openQuote) refuse("with a quote that is never closed; close it, or put a backslash before it");
  return [...words, word].filter((each) => each !== "");
}

function fromEscape(escaped: string): string | undefined {
  const body = escaped.slice(1);
  if (body.length <= 1) return /[\\"']/.test(body) ? body : getOwn(ESCAPES, body);
  if (/^u/i.test(body)) return String.fromCodePoint(Number.parseInt(body.slice(1), 16));
  const bytes = body.split("\\").map((code) => Number(code.startsWith("x") ? `0${code}` : `0o${code}`));
  return new TextDecoder().decode(Uint8Array.from(bytes));
}
