/** Alerts are quiet about what the operator has accepted. */
import type { Alert } from "../../monitor/alerts.ts";
import type { MeshWithPast } from "../../monitor/past.ts";
import { acceptor } from "./accept.ts";
import { type CheckOptions, examine } from "./mod.ts";

/** Returns whether the finding that an alert would tell is among those of `accept`. */
export function isAccepted({ kind, incident }: Alert, mesh: MeshWithPast, options: CheckOptions): boolean {
  const accepts = acceptor(mesh, options.accept ?? []);
  const flapping = { rule: "flapping-router", severity: "warning", nodes: incident.heads } as const;
  if ((kind === "flaps" || incident.until) && accepts(flapping)) return true;
  const rule = incident.kind === "outage" ? "router-gone" : incident.kind;
  const { findings } = examine(mesh, { ...options, only: [rule], skip: [], accept: [] });
  return findings.some((finding) => finding.incident === incident.id && accepts(finding));
}
