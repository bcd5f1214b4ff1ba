import { liveInterfaces } from "../../core/mesh/identity.ts";
import { factsOf, type MeshRouter, nameOf } from "../../core/mesh/mesh.ts";
import { groupBy } from "../../core/model/values.ts";
import { describeLink } from "./links.ts";
import { needsTopology, type Rule } from "./rule.ts";

/** A router's ad-hoc radios by SSID and channel, then their interfaces' names by BSSID. */
function cellsOf(router: MeshRouter): Map<string, Map<string, string>> {
  const radios = liveInterfaces(factsOf(router)).flatMap((
    { name, wlan: { mode, ssid, channel, bssid } = {} },
  ) =>
    // In the other modes a BSSID is one radio's own MAC.
    mode === "Ad_Hoc" && ssid !== undefined && channel !== undefined && bssid !== undefined
      ? [{ cell: `SSID "${ssid}" on channel ${channel}`, bssid, name }]
      : []
  );
  return new Map(Array.from(
    groupBy(radios, ({ cell }) => cell),
    ([cell, same]) => [cell, new Map(same.map(({ bssid, name }) => [bssid, name]))],
  ));
}

function sharedKeys(a: Map<string, unknown>, b: Map<string, unknown>): string[] {
  const [fewer, more] = a.size <= b.size ? [a, b] : [b, a];
  return [...fewer.keys()].filter((key) => more.has(key)).sort();
}

/** Finds neighbours whose ad-hoc radios have one SSID and channel, but no BSSID in common. */
export const bssidMismatch: Rule = {
  name: "bssid-mismatch",
  summary: "ad-hoc neighbours that differ only in their BSSID",
  advice:
    "Set the same fixed BSSID on both: radios in different cells share the air but do not hear each other.",
  obstacle: needsTopology,
  *find(mesh) {
    const cells = new Map(Array.from(mesh.routers, ([id, router]) => [id, cellsOf(router)]));
    for (const link of mesh.links) {
      const [here, there] = [cells.get(link.source), cells.get(link.target)];
      for (const cell of here && there ? sharedKeys(here, there) : []) {
        const [ours = new Map(), theirs = new Map()] = [here?.get(cell), there?.get(cell)];
        if (sharedKeys(ours, theirs).length > 0) continue;
        yield {
          severity: "warning",
          message: `${describeLink(mesh, link)}: different BSSIDs for ${cell}`,
          nodes: [link.source, link.target],
          evidence: ([[link.source, ours], [link.target, theirs]] as const).map(([id, radios]) => {
            const [bssid, name] = radios.entries().next().value ?? [];
            return `${nameOf(mesh, id)}: ${bssid} on ${name}`;
          }),
        };
      }
    }
  },
};
