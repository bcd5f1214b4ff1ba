/** `score_babel.ts TRUTH DUMP...` compares crawls of a mesh without a global topology with its true routers and links. */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import process from "node:process";
import type { Link, NodeRecord, Topology } from "../core/model/types.ts";
import { runScript } from "./deno.ts";

interface Truth {
  nodes: Record<string, string>;
  links: Link[];
}

interface Crawled {
  nodes: Record<string, NodeRecord>;
  topology?: Topology;
}

/** The firmware rounds a link's quality down to a whole percent. */
const ROUNDING = 0.01;

const readJson = <T>(path: string): T => JSON.parse(readFileSync(path, "utf8"));
const nameOf = ({ lastHop, destination }: Link): string => `${lastHop} -> ${destination}`;

function compare(field: string, want: string[], got: string[]): string[] {
  return [
    ...want.filter((item) => !got.includes(item)).map((item) => `${field} lacks ${item}`),
    ...got.filter((item, index) => !want.includes(item) || got.indexOf(item) < index)
      .map((item) => `${field} has a surplus ${item}`),
  ];
}

function faultsOf(truth: Truth, { nodes, topology }: Crawled): string[] {
  const routers = Object.keys(truth.nodes);
  const links = topology?.links ?? [];
  const qualities = truth.links.flatMap((want) => {
    const got = links.find((link) => nameOf(link) === nameOf(want));
    return (["lq", "nlq"] as const)
      .filter((field) => got && !(Math.abs(Number(got[field]) - Number(want[field])) <= ROUNDING))
      .map((field) => `${nameOf(want)}: ${field} should be ${want[field]}, is ${got?.[field]}`);
  });
  return [
    ...compare("nodes", routers, Object.keys(nodes)),
    ...routers.filter((address) => nodes[address]?.status === "error").map((address) =>
      `${address} was not read`
    ),
    ...compare("topology.routers", routers, topology?.routers ?? []),
    ...compare("topology.links", truth.links.map(nameOf), links.map(nameOf)),
    ...qualities,
  ];
}

runScript(() => {
  const [truth = "", ...dumps] = process.argv.slice(2);
  let right = 0;
  for (const dump of dumps) {
    const faults = faultsOf(readJson(truth), readJson(dump));
    for (const fault of faults) console.log(`${basename(dump, ".json")}: ${fault}`);
    if (faults.length === 0) right++;
  }
  console.log(`${right} of ${dumps.length} crawls right`);
  if (right === 0 || right < dumps.length) process.exit(1);
});
