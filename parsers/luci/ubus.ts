/** ubus over JSON-RPC, as LuCI's public OLSR views call it without a login. */
import { isIp } from "../../core/model/address.ts";
import { NodeError } from "../../core/model/errors.ts";
import { asArray, asObject, asText } from "../../core/model/values.ts";
import type { AddressFacts, InterfaceFacts } from "../../core/plugin.ts";
import { radio } from "./radios.ts";

export type UbusCall = [object: string, method: string, args?: Record<string, unknown>];

const NO_SESSION = "0".repeat(32);

/** The body of a request for `call`. */
export function ubusRequest([object, method, args = {}]: UbusCall): unknown {
  return { jsonrpc: "2.0", id: 1, method: "call", params: [NO_SESSION, object, method, args] };
}

/** The data in a reply. Throws an `http` error when the call was refused, which comes with status 200. */
export function ubusResult(reply: unknown): Record<string, unknown> {
  const { result, error } = asObject(reply);
  const [status, data] = asArray(result);
  if (status === 0) return asObject(data);
  throw new NodeError(
    "http",
    asText(asObject(error).message) ?? `ubus status ${asText(status) ?? "missing"}`,
  );
}

/** Whether the reply is "Access denied" or "Object not found", as it is without luci-app-olsr. */
export function isRefusal(reply: unknown): boolean {
  const { code } = asObject(asObject(reply).error);
  return code === -32002 || code === -32000;
}

/** Whether the reply is a refusal, or says that the router lacks the method or the device. */
export function isDeclined(reply: unknown): boolean {
  return isRefusal(reply) || Number(asArray(asObject(reply).result)[0]) > 0;
}

function addressesOf(list: unknown): AddressFacts[] {
  return asArray(list).map(asObject).flatMap(({ address, netmask, broadcast }) =>
    isIp(address) ? [{ ip: address, prefix: asText(netmask), broadcast: asText(broadcast) }] : []
  );
}

/** The interfaces in the data of `luci-rpc getNetworkDevices`. Never throws. */
export function readNetworkDevices(data: Record<string, unknown>): InterfaceFacts[] {
  return Object.entries(data).filter(([name]) => name.trim()).map(([name, value]) => {
    const device = asObject(value);
    return {
      name,
      index: asText(device.ifindex),
      up: typeof device.up === "boolean" ? device.up : undefined,
      mac: asText(device.mac),
      mtu: asText(device.mtu),
      qlen: asText(device.qlen),
      wireless: typeof device.wireless === "boolean" ? device.wireless : undefined,
      addresses: [...addressesOf(device.ipaddrs), ...addressesOf(device.ip6addrs)],
    };
  });
}

/** The radios in the data of `luci-rpc getWirelessDevices`; of their configuration, which has keys, only the width. Never throws. */
export function readWirelessDevices(data: Record<string, unknown>): InterfaceFacts[] {
  return Object.values(data).map(asObject).flatMap(({ config, interfaces }) => {
    const { chanbw, htmode } = asObject(config);
    return asArray(interfaces).map(asObject)
      .flatMap(({ ifname, iwinfo }) =>
        radio(asText(ifname), { htmode: chanbw ?? htmode, ...asObject(iwinfo) })
      );
  });
}

/** The model in the data of `luci-rpc getBoardJSON`. */
export function readBoard(data: Record<string, unknown>): string | undefined {
  return asText(asObject(data.model).name);
}
