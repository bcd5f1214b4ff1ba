/** The page's bar charts. Each bar keeps its nodes, so that choosing it can list them. */
import { factsOf } from "../../core/mesh/mesh.ts";
import { groupBy } from "../../core/model/values.ts";
import type { Bar, Chart, PageNode } from "./types.ts";

const naturally = new Intl.Collator("en", { numeric: true }).compare;
// By number, not by name: AREDN's channels go below 1.
const byNumber = (a: Bar, b: Bar): number => Number(a.label) - Number(b.label);
const byCount = (a: Bar, b: Bar): number => b.nodes.length - a.nodes.length || naturally(a.label, b.label);

/** A bar for each label. A node counts once under each of its labels, unless it is gone. */
function barsOf(nodes: PageNode[], labelsOf: (node: PageNode) => string[]): Bar[] {
  const entries = nodes.flatMap((node, place) =>
    [...new Set(node.state === "gone" ? [] : labelsOf(node))].map((label) => ({ label, place }))
  );
  return Array.from(groupBy(entries, ({ label }) => label), ([label, group]) => ({
    label,
    nodes: group.map(({ place }) => place),
  }));
}

function firmwareLabels({ firmware }: PageNode): string[] {
  return firmware ? [firmware.name ?? `${firmware.type} ${firmware.version ?? "(no version)"}`] : [];
}

function channelLabels(node: PageNode): string[] {
  return (factsOf(node)?.interfaces ?? []).flatMap(({ wlan }) => wlan?.channel?.toString() ?? []);
}

/** A stale node counts too: its last visit failed like any other's. */
function errorLabels({ record, state }: PageNode): string[] {
  if (record?.status === "error") return [record.error.kind];
  return state === "stale" && record?.lastError ? [record.lastError.kind] : [];
}

/** Returns the charts of firmware versions, channels and error kinds. */
export function chartsOf(nodes: PageNode[]): Chart[] {
  const withFamily = (bar: Bar): Bar => ({ ...bar, family: nodes[bar.nodes[0]!]?.firmware?.family });
  return [
    {
      id: "firmware",
      title: "Firmware versions",
      empty: "No router was read.",
      bars: barsOf(nodes, firmwareLabels).sort(byCount).map(withFamily),
    },
    {
      id: "channels",
      title: "Radio channels",
      empty: "No router names a channel.",
      bars: barsOf(nodes, channelLabels).sort(byNumber).map((bar) => ({
        ...bar,
        label: `Channel ${bar.label}`,
      })),
    },
    {
      id: "errors",
      title: "Up, but not read",
      empty: "No visit failed.",
      bars: barsOf(nodes, errorLabels).sort(byCount),
    },
  ];
}
