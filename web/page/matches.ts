/** Which routers a search finds. */
import { STATE_LOOKS } from "./looks.ts";
import { channelsOf, type MeshNode, nodesAt, type PageMesh } from "./mesh.ts";

/** As two words, `channel 13` would find every address with a 13 in it. */
const CHANNEL = /(?<!\S)(?:channel[\s:=]*|ch[\s:=]+)(-?\d+)(?!\S)/g;

const texts = new WeakMap<MeshNode, string>();

/** All the text by which a node can be found. */
function textOf(node: MeshNode): string {
  const { record, facts } = node;
  const text = texts.get(node) ?? [
    node.id,
    node.name,
    node.aliases,
    node.formerAddresses,
    node.networks,
    node.gateway ? "gateway" : "",
    STATE_LOOKS[node.state].label,
    channelsOf(node).length > 0 ? "channel" : "",
    Object.values(node.firmware ?? {}),
    facts?.model,
    Object.values(facts?.extra ?? {}).filter((value) => typeof value === "string"),
    record?.status === "error" ? record.error.kind : record?.lastError?.kind,
    facts?.interfaces.map((
      port,
    ) => [port.mac, port.addresses.map(({ ip }) => ip), port.wlan?.ssid, port.wlan?.bssid]),
  ].flat(3).join("\n").toLowerCase();
  texts.set(node, text);
  return text;
}

/** Returns the nodes of the bar with this label that match every word; undefined when nothing is asked for. */
export function matchesOf(
  mesh: PageMesh,
  { query, bar }: { query: string; bar: string },
): Set<MeshNode> | undefined {
  if (!query.trim() && !bar) return undefined;
  const typed = query.toLowerCase();
  const channels = Array.from(typed.matchAll(CHANNEL), ([, channel]) => Number(channel));
  const words = typed.replace(CHANNEL, "").split(/\s+/).filter(Boolean);
  const bars = mesh.data.charts.flatMap(({ bars }) => bars);
  const among = bar ? nodesAt(mesh, bars.find(({ label }) => label === bar)?.nodes) : mesh.nodes;
  return new Set(among.filter((node) =>
    words.every((word) => textOf(node).includes(word)) &&
    channels.every((channel) => channelsOf(node).includes(channel))
  ));
}
