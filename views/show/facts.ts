/** A router's facts in words, each with its label. */
import { factsOf, failureOf, firmwareOf, type MeshRouter, nameOf, readingsOf } from "../../core/mesh/mesh.ts";
import { isPartial, type OkRecord, visitedAt } from "../../core/model/types.ts";
import type { MeshWithPast } from "../../monitor/past.ts";
import { ago, availabilityText, dayOf, lengthOfTime, minuteOf } from "../words.ts";
import type { Portrait } from "./mod.ts";

type Fact = [label: string, text: string | false | undefined];

function listed(parts: (string | false | undefined)[], separator = ", "): string {
  return parts.filter(Boolean).join(separator);
}

function describeFirmware(router: MeshRouter): string | undefined {
  const { name, year, type, version } = firmwareOf(router) ?? {};
  const release = listed([name ?? listed([type, version], " "), year !== undefined && `from ${year}`]);
  return name && version && version !== name ? `${release} (${version})` : release;
}

function describeMemory({ free, total }: NonNullable<OkRecord["memory"]>): string {
  const size = (bytes: number): string => `${Number((bytes / 2 ** 20).toFixed(1))} MiB`;
  return listed([free !== undefined && `${size(free)} free`, total !== undefined && size(total)], " of ");
}

/** Returns the facts that are known, starting with those that say how the router is. */
export function factsInWords(
  router: MeshRouter,
  { mesh, portrait, now }: { mesh: MeshWithPast; portrait: Portrait; now: Date },
): [label: string, text: string][] {
  const { state, record, location, firstSeen, lastSeen } = router;
  const { behind, availability } = portrait;
  const [facts, readings, failure] = [factsOf(router), readingsOf(router), failureOf(router)];
  const when = (time: string | number): string => `${minuteOf(time)} (${ago(time, now)})`;
  const went = state === "gone" ? mesh.past?.absences(router.id).at(-1)?.from : undefined;
  const meaning = {
    ok: "ok",
    stale: "stale: it was read before, but its last visit failed",
    error: "error: it has never been read",
    unvisited: "unvisited: it is known from the topology alone",
    gone: went ? `gone since ${when(went)}` : "gone: there is no path to it any more",
  };
  const all: Fact[] = [
    ["State", meaning[state]],
    ["Cut off by", behind && `the loss of ${nameOf(mesh, behind)}`],
    ["Last seen", state === "gone" && lastSeen && when(lastSeen)],
    ["Failed", record && failure && `${when(visitedAt(record))}, ${failure.kind}: ${failure.message}`],
    ["Read", facts && when(facts.time) + (isPartial(facts) ? ", in part" : "")],
    ["Warnings", facts?.warnings?.join("; ")],
    [
      "Available",
      availability !== undefined &&
      listed([`${availabilityText(availability)} of the time`, firstSeen && dayOf(firstSeen)], " since "),
    ],
    ["Site", router.site],
    ["Owner", portrait.owner],
    ["Firmware", describeFirmware(router)],
    ["Model", facts?.model],
    ["Uptime", readings?.uptime !== undefined && lengthOfTime(1000 * readings.uptime)],
    ["Load", readings?.load?.toString()],
    ["Memory", readings?.memory && describeMemory(readings.memory)],
    ["Location", location && `${location.latitude}, ${location.longitude}`],
    ["Aliases", router.aliases.join(", ")],
    ["Formerly", router.formerAddresses.join(", ")],
    ["Announces", router.networks.join(", ")],
    ["Further", Object.entries(facts?.extra ?? {}).map(([name, value]) => `${name}: ${value}`).join(", ")],
  ];
  return all.filter((fact): fact is [string, string] => !!fact[1]);
}
