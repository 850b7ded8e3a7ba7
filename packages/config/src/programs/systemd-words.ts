// Which settings are split into words, and how, according to the parsers of systemd 257 and Podman 5.

import { ConversionError, getOwn } from "@ini/parser/internal";
import type { KeyName } from "../store/rules.js";

interface SplitRule {
  /** Whitespace-separated keys. A `Section.Key` takes priority over a plain `Key` in another rule. */
  keys: string;
  /** The characters between words. The default is whitespace. */
  separators?: string;
  /** Whether quotes hold a word together. */
  quotes?: boolean;
  /** Decodes an escape. Without this, a backslash is literal, as in `by\x2dlabel.device`. */
  decode?(escaped: string): string | undefined;
}

const WHITESPACE = " \t\r\n";
const asText = (escaped: string): string => escaped.replace(/\\(.)/gs, "$1");

const SPLIT_RULES: SplitRule[] = [
  {
    keys: `After Before Wants Requires Requisite BindsTo BindTo PartOf Upholds Conflicts OnFailure OnSuccess
      PropagatesReloadTo ReloadPropagatedFrom PropagatesStopTo StopPropagatedFrom JoinsNamespaceOf
      PropagateReloadTo PropagateReloadFrom RequiresOverridable RequisiteOverridable`,
  },
  {
    decode: asText,
    keys: `Sockets Also SupplementaryGroups SystemCallFilter SystemCallLog RestrictNamespaces CoredumpFilter
      SuccessExitStatus RestartPreventExitStatus RestartForceExitStatus IPAddressAllow IPAddressDeny
      DisableControllers DNS FallbackDNS NTP FallbackNTP Time.Servers Domains DNSSECNegativeTrustAnchors
      RequestOptions AllowList DenyList BlackList RouterAllowList RouterDenyList PrefixAllowList PrefixDenyList
      RouteAllowList RouteDenyList SIP POP3 SMTP LPR Match.Name OriginalName Match.MACAddress PermanentMACAddress
      BSSID SourceMACAddress ARPIPTargets AlternativeName NamePolicy AlternativeNamesPolicy WakeOnLan Advertise
      NextHop.Group PriorityMap EnhancedTransmissionSelection.QuantumBytes Network.RouteTable Network.Interface
      MACVLAN IPVLAN Capability AmbientCapability BindUser`,
  },
  {
    quotes: true,
    keys: `Documentation WantedBy RequiredBy UpheldBy Install.Alias RootImageOptions NFTSet BindCarrier
      Match.Path Match.Driver Match.Type Match.Kind Match.WLANInterfaceType SSID KillOnlyUsers KillExcludeUsers
      SleepOperation SuspendState HibernateMode MemorySleepMode Exec.Parameters Exec.Environment AddDevice
      AddCapability DropCapability Sysctl UIDMap GIDMap RemapUid RemapGid LogOpt ConfigMap Kube.AutoUpdate`,
  },
  {
    quotes: true,
    decode: asText,
    keys: `RequiresMountsFor WantsMountsFor ReadWritePaths ReadOnlyPaths InaccessiblePaths ReadWriteDirectories
      ReadOnlyDirectories InaccessibleDirectories ExecPaths NoExecPaths BindPaths BindReadOnlyPaths
      TemporaryFileSystem ExtensionDirectories Symlinks PassEnvironment CapabilityBoundingSet AmbientCapabilities
      SecureBits SystemCallArchitectures RestrictAddressFamilies RestrictFileSystems RestrictNetworkInterfaces
      Delegate Resolve.Domains`,
  },
  {
    quotes: true,
    decode: fromEscape,
    keys: `Environment UnsetEnvironment DefaultEnvironment ManagerEnvironment LogExtraFields Property
      ImportProperty UnsetProperty UserClass VendorClass EgressQOSMaps IngressQOSMaps PodmanArgs GlobalArgs Mount
      Secret Mask Unmask Annotation Container.EnvironmentFile Container.Label Pod.Label Build.Label Volume.Label
      Network.Label Network.Options`,
  },
  // A colon separates the fields of these words, so an escaped one stays escaped.
  {
    quotes: true,
    decode: (escaped) => (escaped === "\\:" ? escaped : fromEscape(escaped)),
    keys: `RuntimeDirectory StateDirectory CacheDirectory LogsDirectory ConfigurationDirectory MountImages
      ExtensionImages`,
  },
  {
    separators: `${WHITESPACE},`,
    quotes: true,
    decode: asText,
    keys: `CPUAffinity NUMAMask AllowedCPUs StartupAllowedCPUs AllowedMemoryNodes StartupAllowedMemoryNodes
      ReceivePacketSteeringCPUMask`,
  },
  { separators: `${WHITESPACE},`, decode: asText, keys: "AllowedIPs" },
  { separators: ":", decode: asText, keys: "ExecSearchPath" },
  { separators: "", keys: "Files.TemporaryFileSystem" },
];

// Consecutive escaped bytes are one token, because together they may encode one character.
const TOKEN = /(?:\\x[\da-fA-F]{2}|\\[0-3][0-7]{2})+|\\u[\da-fA-F]{4}|\\U000[\da-fA-F]{5}|\\?./gs;
const ESCAPES = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", s: " " };

const ruleFor = (name: string): SplitRule | undefined =>
  SPLIT_RULES.find(({ keys }) => keys.split(/\s+/).includes(name));

/** The words of a value, if systemd splits its setting into words. */
export function wordsOf(
  text: string,
  { section, key }: KeyName,
  subject: () => string,
): string[] | undefined {
  const rule = ruleFor(`${section}.${key}`) ?? ruleFor(key);
  if (!rule) return undefined;
  const { separators = WHITESPACE, quotes, decode } = rule;
  const refuse = (reason: string): never => {
    throw new ConversionError(`${subject()}, ${reason}`);
  };
  const words: string[] = [];
  let word = "";
  let openQuote: string | undefined;
  for (const token of decode ? (text.match(TOKEN) ?? []) : text) {
    if (decode && token.startsWith("\\")) {
      word += decode(token) ?? refuse("with an escape that systemd does not know; double the backslash");
    } else if (token === openQuote) openQuote = undefined;
    else if (openQuote) word += token;
    else if (quotes && (token === '"' || token === "'")) openQuote = token;
    else if (!separators.includes(token)) word += token;
    else {
      words.push(word);
      word = "";
    }
  }
  if (openQuote) {
    refuse(`with a quote that is never closed; close it${decode ? ", or put a backslash before it" : ""}`);
  }
  return [...words, word].filter((each) => each !== "");
}

function fromEscape(escaped: string): string | undefined {
  const body = escaped.slice(1);
  if (body.length <= 1) return /[\\"']/.test(body) ? body : getOwn(ESCAPES, body);
  if (/^u/i.test(body)) return String.fromCodePoint(Number.parseInt(body.slice(1), 16));
  const bytes = body.split("\\").map((code) => Number(code.startsWith("x") ? `0${code}` : `0o${code}`));
  return new TextDecoder().decode(Uint8Array.from(bytes));
}
