// Which names systemd and Podman let a file repeat, as their manuals say. For all others the last one wins.

const anyOf = (...names: string[]): RegExp => new RegExp(`^(?:${names.join("|")})$`);

/** The sections of which each occurrence is one more address, route, peer or the like. */
export const LIST_SECTIONS: RegExp = anyOf(
  "Address|Route|RoutingPolicyRule|NextHop|Neighbor|WireGuardPeer|DHCPServerStaticLease|SR-IOV|L2TPSession",
  "IPv6(?:AddressLabel|Prefix|RoutePrefix|PREF64Prefix)|Bridge(?:FDB|MDB|VLAN)",
  "MACsec(?:ReceiveChannel|TransmitAssociation|ReceiveAssociation)",
);

/** The keys that add to a list each time that they are given. */
export const LIST_KEYS: RegExp = anyOf(
  // [Unit] and [Install]
  "Documentation|Wants|Requires|Requisite|BindsTo|PartOf|Upholds|Conflicts|Before|After|OnFailure|OnSuccess",
  "Propagates(?:Reload|Stop)To|(?:Reload|Stop)PropagatedFrom|JoinsNamespaceOf|(?:Requires|Wants)MountsFor",
  "(?:Condition|Assert)[A-Z].*|Alias|Also|(?:Wanted|Required|Upheld)By",
  // Commands, and what they run in
  "Exec(?:Condition|Reload|SearchPath|(?:Start|Stop)(?:Pre|Post)?)|(?:Pass|Unset|Default|Manager)?Environment",
  "EnvironmentFile|SupplementaryGroups|Sockets|OpenFile|(?:Success|RestartPrevent|RestartForce)ExitStatus",
  "(?:ReadWrite|ReadOnly|Inaccessible|Exec|NoExec|Bind|BindReadOnly)Paths|TemporaryFileSystem",
  "(?:ReadWrite|ReadOnly|Inaccessible|Extension)Directories|(?:Mount|Extension)Images",
  "(?:Runtime|State|Cache|Logs|Configuration)Directory|(?:Load|Set|Import)Credential(?:Encrypted)?",
  "CapabilityBoundingSet|AmbientCapabilities|SecureBits|SystemCall(?:Filter|Architectures|Log)|CPUAffinity",
  "Restrict(?:AddressFamilies|Namespaces|FileSystems|NetworkInterfaces)|Log(?:ExtraFields|FilterPatterns)",
  "StandardInput(?:Text|Data)|DeviceAllow|(?:IPAddress|SocketBind)(?:Allow|Deny)|DisableControllers",
  "IO(?:DeviceWeight|DeviceLatencyTargetSec|(?:Read|Write)(?:Bandwidth|IOPS)Max)",
  // Sockets, timers and paths
  "Listen(?:Stream|Datagram|SequentialPacket|FIFO|Special|Netlink|MessageQueue|USBFunction)|Symlinks",
  "OnCalendar|On(?:Active|Boot|Startup|UnitActive|UnitInactive)Sec",
  "Path(?:Exists|ExistsGlob|Changed|Modified)|DirectoryNotEmpty",
  // Networks
  "Address|Gateway|(?:Fallback)?(?:DNS|NTP)|Domains|VLAN|MACVLAN|VXLAN|Tunnel|AllowedIPs",
  // Containers
  "Volume|Mount|Tmpfs|PublishPort|ExposeHostPort|Network|NetworkAlias|Label|Annotation|Secret|Sysctl|Ulimit",
  "Add(?:Capability|Device|Host)|DropCapability|DNS(?:Option|Search)|(?:Podman|Global)Args|GroupAdd|[UG]IDMap",
  "Bind|BindReadOnly",
);
