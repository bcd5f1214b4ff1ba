/** The logical networks of OpenWrt's configuration, which `status.json` and `owm.json` pass on. */
import { normaliseIp } from "../../core/model/address.ts";
import { asObject, asText } from "../../core/model/values.ts";
import type { AddressFacts, InterfaceFacts } from "../../core/plugin.ts";
import { isRadioName } from "../interface_name.ts";
import { words } from "../words.ts";

export interface Network {
  device: string;
  wireless: boolean;
  /** False says little: from 18.06 the state is not passed on. */
  up: boolean;
  addresses: AddressFacts[];
}

/** An option is a list, or words in one string. */
function items(option: unknown): string[] {
  return [option].flat().flatMap((item) => words(asText(item) ?? ""));
}

function addressesOf(option: unknown, netmask?: unknown): AddressFacts[] {
  return items(option).flatMap((item) => {
    const [text = "", length] = item.split("/", 2);
    const ip = normaliseIp(text);
    return ip ? [{ ip, prefix: length ?? asText(netmask) }] : [];
  });
}

/** The network `name`, from its section of the configuration. Never throws. */
export function readNetwork(name: string, value: unknown): Network {
  const section = asObject(value);
  // A bridge's `ifname` lists its ports. A radio's network may have none.
  const device = section.type === "bridge" ? `br-${name}` : items(section.ifname)[0] ?? name.trim();
  return {
    device,
    wireless: section.physicalType ? section.physicalType === "wifi" : isRadioName(device),
    up: section.up === "1",
    addresses: [...addressesOf(section.ipaddr, section.netmask), ...addressesOf(section.ip6addr)],
  };
}

/**
 * The networks that are in use, as interfaces. The configuration lists the others alike, so a network counts
 * when it is up, or has an address of the `known` interfaces, or the one at which the router `answered`.
 */
export function activeInterfaces(
  networks: Network[],
  { known, answered }: { known: InterfaceFacts[]; answered: string },
): InterfaceFacts[] {
  const held = known.flatMap(({ name, addresses }) =>
    (addresses ?? []).map(({ ip }) => [normaliseIp(ip), name] as const)
  );
  const owners = new Map(held);
  // Meshes often put one address on several interfaces.
  const pairs = new Set(held.map(([ip, name]) => `${name} ${ip}`));
  const reached = normaliseIp(answered);
  return networks.flatMap(({ device, wireless, up, addresses }): InterfaceFacts[] => {
    const owner = addresses.some(({ ip }) => pairs.has(`${device} ${ip}`))
      ? device
      : addresses.map(({ ip }) => owners.get(ip)).find(Boolean);
    if (owner) return [{ name: owner, addresses }];
    const active = addresses.some(({ ip }) => up || ip === reached);
    return active && device ? [{ name: device, wireless, addresses }] : [];
  });
}
