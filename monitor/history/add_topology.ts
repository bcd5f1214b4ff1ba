/** Stores a topology: what it lists as stretches of time, which change seldom, and its links' figures as readings. */
import type { LinkReport, MeshLink } from "../../core/graph/links.ts";
import { foldedLinks, type Graph, graphsOf } from "../../core/graph/reach.ts";
import { type Family, familyOf } from "../../core/graph/tables.ts";
import type { Topology } from "../../core/model/types.ts";
import { isJunction } from "../incidents/state.ts";
import type { Catalogue, Entry } from "./catalogue.ts";
import type { Database } from "./database.ts";
import { entriesAt, setListed } from "./listings.ts";
import { toMilli } from "./schema.ts";

/** A topology as the ids of its entries. */
export interface Listed {
  families: Map<Family, { entries: Set<number>; routers: number }>;
  links: Map<number, MeshLink>;
}

function directionOf(report: LinkReport | undefined): Entry["forward"] {
  return report && (report.cost === null ? "infinite" : "usable");
}

/**
 * Returns the entries of a topology's `graphs`, which are added to the catalogue. Of several rows for one direction the
 * cheapest is kept. `mask` gives the junction that stands for a forgotten address.
 */
export function listedIn(
  catalogue: Catalogue,
  { topology, graphs, mask }: {
    topology?: Topology;
    graphs: Map<Family, Graph>;
    mask: (address: string) => string;
  },
): Listed {
  const listed: Listed = { families: new Map(), links: new Map() };
  const idOf = (address: string): number => catalogue.address(mask(address));
  const isKept = (...addresses: string[]): boolean => !addresses.some((address) => isJunction(mask(address)));
  const linkEntry = (kind: "link" | "peer-link", link: MeshLink): number => {
    const { source, target, metric } = link;
    const [family, forward, reverse] = [
      familyOf(source),
      directionOf(link.forward),
      directionOf(link.reverse),
    ];
    const id = catalogue.entry({
      kind,
      family,
      address: idOf(source),
      other: idOf(target),
      metric,
      forward,
      reverse,
    });
    if (isKept(source, target)) listed.links.set(id, link);
    return id;
  };
  for (const [family, graph] of graphs) {
    const entries = new Set<number>();
    const add = (kind: Entry["kind"], address: string, more?: Partial<Entry>): unknown =>
      entries.add(catalogue.entry({ kind, family, address: idOf(address), ...more }));
    for (const address of graph.routers) add("router", address);
    for (const address of graph.listed) add("listed", address);
    for (const address of graph.asked) add("asked", address);
    for (const [gateway, network] of graph.networks) {
      if (isKept(gateway)) add("network", gateway, { network });
    }
    for (const [main, alias] of graph.aliases) {
      if (isKept(main, alias)) add("alias", main, { other: idOf(alias) });
    }
    if (graph.showsNetworks !== graph.networks.length > 0) {
      entries.add(
        catalogue.entry({
          kind: "networks",
          family,
          address: 0,
          network: graph.showsNetworks ? "none" : "own",
        }),
      );
    }
    for (const link of graph.links) entries.add(linkEntry("link", link));
    listed.families.set(family, { entries, routers: graph.routers.length });
  }
  if (topology?.routers) {
    const mains = [...graphs.values()].flatMap(({ routers }) => routers);
    for (const link of foldedLinks(topology, { mains, fromPeers: true })) {
      if (isKept(link.source, link.target)) linkEntry("peer-link", link);
    }
  }
  return listed;
}

function isStored(db: Database, family: Family, time: number): boolean {
  return db.value("SELECT 1 FROM topologies WHERE family = ? AND time = ?", family, time) === 1;
}

function kindsOf(db: Database, entries: number[]): Entry["kind"][] {
  return db.column(
    "SELECT DISTINCT kind FROM entries WHERE id IN (SELECT value FROM json_each(?))",
    JSON.stringify(entries),
  );
}

/** Returns whether the history has another topology for that second. Shards of one crawl have the same, whoever gave it. */
export function contradicts(db: Database, { families }: Listed, time: number): boolean {
  return [...families].some(([family, { entries }]) => {
    if (!isStored(db, family, time)) return false;
    const stored = entriesAt(db, family, time);
    const differing = [...entries].filter((entry) => !stored.delete(entry)).concat([...stored]);
    return kindsOf(db, differing).some((kind) => kind !== "asked" && kind !== "networks");
  });
}

/** Stores what a topology lists. Returns the entries that the one before did not have, or undefined if it was stored already. */
export function addListings(catalogue: Catalogue, { families }: Listed, time: number): number[] | undefined {
  const { db } = catalogue;
  const fresh = [...families].filter(([family]) => !isStored(db, family, time));
  const came = fresh.flatMap(([family, { entries, routers }]) => {
    const { came, went } = setListed(db, entries, { family, time });
    db.run("INSERT INTO topologies (family, time, routers) VALUES (?, ?, ?)", family, time, routers);
    catalogue.mayRegroup ||= kindsOf(db, [...came, ...went]).some((kind) =>
      kind === "router" || kind === "alias"
    );
    return came;
  });
  return fresh.length > 0 ? came : undefined;
}

/** Stores the figures of links, which are given by their entries. */
export function addLinkReadings(db: Database, links: [number, MeshLink][], time: number): void {
  // In the order of the key, which fills the pages.
  for (const [entry, { forward = {}, reverse = {} }] of links.toSorted(([a], [b]) => a - b)) {
    const figures = [forward.lq, forward.nlq, forward.cost, reverse.lq, reverse.nlq, reverse.cost].map(
      toMilli,
    );
    if (figures.every((figure) => figure === undefined)) continue;
    db.run("INSERT OR IGNORE INTO link_readings VALUES (?, ?, ?, ?, ?, ?, ?, ?)", time, entry, ...figures);
  }
}

/** Stores the figures of the links that some routers have just reported, in a mesh without a global topology. */
export function addPeerLinks(
  catalogue: Catalogue,
  topology: Topology,
  { visited, time }: { visited: string[]; time: number },
): void {
  const { links } = listedIn(catalogue, { topology, graphs: graphsOf(topology), mask: (address) => address });
  const own = [...links].filter(([, { source, target }]) =>
    visited.includes(source) || visited.includes(target)
  );
  addLinkReadings(catalogue.db, own, time);
}
