// The sections and keys that may repeat, according to the parsers of systemd 257 and Podman 5. Otherwise the last one wins.

const anyOf = (...names: string[]): RegExp => new RegExp(`^(?:${names.join("|")})$`);

/** The sections of which each occurrence is one more address, route, peer, queue or the like. */
export const LIST_SECTIONS: RegExp = anyOf(
  "Address|Route|RoutingPolicyRule|NextHop|Neighbor|WireGuardPeer|DHCPServerStaticLease|SR-IOV|L2TPSession",
  "IPv6(?:AddressLabel|Prefix|RoutePrefix|PREF64Prefix)|Bridge[FM]DB",
  "MACsec(?:ReceiveChannel|TransmitAssociation|ReceiveAssociation)",
  // Traffic control
  "QDisc|CAKE|BFIFO|PFIFO(?:Fast|HeadDrop)?|(?:FlowQueue)?PIE|(?:FairQueueing)?ControlledDelay|NetworkEmulator",
  "(?:Fair|StochasticFairness|BandMulti|ClassfulMulti)Queueing|StochasticFairBlue|TrivialLinkEqualizer",
  "(?:DeficitRoundRobinScheduler|HierarchyTokenBucket|QuickFairQueueing)(?:Class)?|GenericRandomEarlyDetection",
  "(?:TokenBucket|HeavyHitter)Filter|EnhancedTransmissionSelection|TrafficControlQueueingDiscipline",
);

const APPEND_ONLY = [
  "Wants|Requi(?:res|site)(?:Overridable)?|Binds?To|PartOf|Upholds|Conflicts|Before|After|OnFailure|OnSuccess",
  "Propagates?ReloadTo|PropagatesStopTo|(?:Reload|Stop)PropagatedFrom|PropagateReloadFrom|JoinsNamespaceOf",
  "(?:Requires|Wants)MountsFor|Also|Sockets",
  "Network\\.(?:(?:IP|MAC)V(?:LAN|TAP)|VX?LAN|IPoIB|MACsec|Tunnel|Xfrm|Interface|Port|VirtualEthernetExtra)",
  "Exec\\.(?:(?:Ambient|Drop)?Capability|SystemCallFilter)",
  "Files\\.(?:(?:Bind|Overlay)(?:ReadOnly)?|Inaccessible|TemporaryFileSystem)",
];

/** The keys for which an empty value does nothing. */
export const NEVER_RESET: RegExp = anyOf(...APPEND_ONLY);

/** The keys that add to a list each time that they are given, as `Key` or `Section.Key`. */
export const LIST_KEYS: RegExp = anyOf(
  ...APPEND_ONLY,
  "Documentation|(?:Condition|Assert)[A-Z]\\w*|Install\\.Alias|(?:Wanted|Required|Upheld)By",
  // Commands, and what they run in
  "Exec(?:Condition|Reload|SearchPath|(?:Start|Stop)(?:Pre|Post)?)|(?:Pass|Unset|Default|Manager)?Environment",
  "EnvironmentFile|SupplementaryGroups|OpenFile|(?:Success|RestartPrevent|RestartForce)ExitStatus",
  "(?:ReadWrite|ReadOnly|Inaccessible|Exec|NoExec|Bind|BindReadOnly)Paths|TemporaryFileSystem",
  "(?:ReadWrite|ReadOnly|Inaccessible|Extension)Directories|(?:Mount|Extension)Images|RootImageOptions",
  "(?:Runtime|State|Cache|Logs|Configuration)Directory|(?:Load|Set)Credential(?:Encrypted)?|ImportCredential",
  "CapabilityBoundingSet|AmbientCapabilities|SystemCall(?:Filter|Architectures|Log)|CoredumpFilter",
  "Restrict(?:AddressFamilies|Namespaces|FileSystems|NetworkInterfaces)|Log(?:ExtraFields|FilterPatterns)",
  "StandardInput(?:Text|Data)|DeviceAllow|(?:IPAddress|SocketBind)(?:Allow|Deny)|Delegate|DisableControllers",
  "(?:Block)?IODeviceWeight|IODeviceLatencyTargetSec|IO(?:Read|Write)(?:Bandwidth|IOPS)Max",
  "BlockIO(?:Read|Write)Bandwidth|IP(?:In|E)gressFilterPath|BPFProgram|NFTSet",
  "CPUAffinity|NUMAMask|(?:Startup)?Allowed(?:CPUs|MemoryNodes)",
  // Sockets, timers and paths
  "Listen(?:Stream|Datagram|SequentialPacket|FIFO|Special|Netlink|MessageQueue|USBFunction)|Symlinks",
  "OnCalendar|On(?:Active|Boot|Startup|UnitActive|UnitInactive)Sec",
  "Path(?:Exists|ExistsGlob|Changed|Modified)|DirectoryNotEmpty",
  // Networks
  "Match\\.(?:(?:Original)?Name|(?:Permanent)?MACAddress|Path|Driver|(?:WLANInterface)?Type|Kind|B?SSID)",
  "Network\\.(?:Address|Gateway|RouteTable)|(?:Fallback)?(?:DNS|NTP)|Domains|DNSSECNegativeTrustAnchors",
  "BindCarrier|IPv6ProxyNDPAddress|(?:IPv6)?Token|(?:Router?|Prefix)?(?:Allow|Deny)List|BlackList",
  "RequestOptions|Send(?:Vendor)?Option|(?:User|Vendor)Class|SIP|POP3|SMTP|LPR|MultiPathRoute|NextHop\\.Group",
  "BridgeVLAN\\.(?:VLAN|EgressUntagged)|AllowedIPs|ARPIPTargets|SourceMACAddress|(?:In|E)gressQOSMaps",
  "(?:Import|Unset)?Property|AlternativeName|WakeOnLan|Advertise|ReceivePacketSteeringCPUMask",
  "PriorityMap|EnhancedTransmissionSelection\\.QuantumBytes",
  // systemd's other services
  "DNSStubListenerExtra|Time\\.Servers|Kill(?:Only|Exclude)Users|SuspendState|Exec\\.Parameters|BindUser",
  // Podman
  "Volume|Mount|Tmpfs|PublishPort|ExposeHostPort|Network|NetworkAlias|Annotation|Secret|Sysctl|Ulimit|LogOpt",
  "Add(?:Capability|Device|Host)|DropCapability|DNS(?:Option|Search)|(?:Podman|Global)Args|GroupAdd|[UG]IDMap",
  "(?:Container|Pod|Build|Volume|Network)\\.Label|Network\\.(?:Subnet|IPRange|Options)|Mask|Unmask|Remap[UG]id",
  "ContainersConfModule|ConfigMap|Kube\\.AutoUpdate|Build\\.ImageTag|Pod\\.HostName",
);

const CHECKS = `PathExists PathExistsGlob PathIsDirectory PathIsSymbolicLink PathIsMountPoint PathIsReadWrite
  PathIsEncrypted DirectoryNotEmpty FileNotEmpty FileIsExecutable NeedsUpdate FirstBoot Architecture Firmware
  Virtualization Host KernelCommandLine KernelVersion Credential Security Capability ACPower Memory CPUFeature
  CPUs Environment User Group ControlGroupController OSRelease MemoryPressure CPUPressure IOPressure`;

/** Groups of keys that share one list, so that an empty value for one key clears the whole group. */
export const RESET_TOGETHER: readonly string[][] = [
  CHECKS.replace(/\w+/g, "Condition$&"),
  CHECKS.replace(/\w+/g, "Assert$&"),
  "OnCalendar OnActiveSec OnBootSec OnStartupSec OnUnitActiveSec OnUnitInactiveSec",
  `ListenStream ListenDatagram ListenSequentialPacket ListenFIFO ListenSpecial ListenNetlink
    ListenMessageQueue ListenUSBFunction`,
  "PathExists PathExistsGlob PathChanged PathModified DirectoryNotEmpty",
  "BindPaths BindReadOnlyPaths",
  "StandardInputText StandardInputData",
  "SetCredential SetCredentialEncrypted",
  "LoadCredential LoadCredentialEncrypted",
  "BlockIOReadBandwidth BlockIOWriteBandwidth",
  // Old names
  "ReadWritePaths ReadWriteDirectories",
  "ReadOnlyPaths ReadOnlyDirectories",
  "InaccessiblePaths InaccessibleDirectories",
  "PrefixDenyList DenyList BlackList",
  "NTP Servers",
].map((family) => family.split(/\s+/));
