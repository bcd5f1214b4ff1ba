/** What stands round the canvas: the switches, the notices, the map's credit, and the routers that it cannot show. */
import { nodeAnchor, outwardAnchor } from "../elements/anchors.ts";
import { byId, type Child, element, fill, refill } from "../elements/dom.ts";
import { gradualList } from "../elements/lists.ts";
import { linkSwatch, nodeSwatch } from "../elements/swatches.ts";
import { counted, formatCount, formatTime, naturally } from "../format.ts";
import { lookOf, ROUTE } from "../looks.ts";
import { type MeshNode, routeOf } from "../mesh.ts";
import { NARROW } from "../narrow.ts";
import { state, update, watch } from "../state.ts";
import { cutOffBy } from "../subject.ts";
import { currentPlan } from "./plan.ts";

/** Why a choice cannot be made in this mesh, if it cannot. */
function obstacleTo(choice: string): string | false {
  const { nodes } = state.mesh;
  if (choice === "firmware") return !nodes.some(({ facts }) => facts) && "No router was read";
  return choice === "coordinates" && !nodes.some(({ location }) => location) && "No router has a position";
}

function startSwitch(key: "colouring" | "placement", current: () => string): void {
  for (const input of Array.from(byId(key).querySelectorAll("input"))) {
    input.onchange = () => update({ [key]: input.value });
    watch(["mesh", key], () => {
      const obstacle = obstacleTo(input.value);
      input.checked = input.value === current();
      input.disabled = obstacle !== false;
      input.parentElement!.title = obstacle || "";
    });
  }
}

function startTunnels(): void {
  const box = byId("tunnels") as HTMLInputElement;
  box.onchange = () => update({ tunnels: box.checked ? "show" : "hide" });
  watch(["mesh", "tunnels"], () => {
    box.checked = state.tunnels !== "hide";
    box.parentElement!.hidden = !state.mesh.links.some(({ type }) => type === "tunnel");
  });
}

function notices(): Child[][] {
  const { mesh, chosen, matches, moment } = state;
  const { strays, isMap } = currentPlan();
  const route = chosen?.kind === "node" ? routeOf(mesh, chosen.node) : [];
  const [gateway, cutOff] = [route.at(-1)?.node, cutOffBy(mesh, chosen).length];
  const incident = chosen?.kind === "incident" ? chosen.incident : undefined;
  const isThen = incident?.id === moment?.incident.id;
  const lacksReferer = isMap && location.protocol === "file:" &&
    mesh.data.tiles?.url.includes("openstreetmap.org/");
  const lines: (Child[] | false | undefined)[] = [
    incident?.since
      ? [isThen ? `As it was at ${formatTime(incident.since)}` : "The latest mesh, with this loss marked"]
      : false,
    lacksReferer && ["OpenStreetMap may refuse its map to a file. Serve this page."],
    matches && [`${counted(matches.size, "router")} found`],
    gateway && [linkSwatch(ROUTE), `${counted(route.length, "hop")} to ${gateway.name}`],
    cutOff > 0 && [nodeSwatch({ colour: "cut-off" }), `${counted(cutOff, "router")} would be cut off`],
    !chosen && strays > 0 && [`${counted(strays, "router")} far outside this map`],
    !mesh.data.links && ["This dump has no topology. Add one with --topology."],
  ];
  return lines.filter((line) => Array.isArray(line));
}

function showUnplaced(): void {
  const unplaced = currentPlan().isMap ? state.mesh.nodes.filter(({ location }) => !location) : [];
  const found = unplaced.filter((node) => state.matches?.has(node) ?? true).sort((a, b) =>
    naturally(a.name, b.name)
  );
  const render = (node: MeshNode) =>
    element("span", {}, [nodeSwatch(lookOf(node, state.colouring)), nodeAnchor(node)]);
  byId("unplaced").hidden = unplaced.length === 0;
  refill(byId("unplaced"), [
    element("h2", { id: "unplaced-title" }, [`No position (${formatCount(found.length)})`]),
    gradualList(found, { key: "unplaced", first: NARROW.matches ? 10 : 100, render }),
  ]);
}

function showCredit(): void {
  const credit = currentPlan().isMap && state.mesh.data.tiles?.attribution;
  const isOsm = credit && credit.includes("OpenStreetMap");
  fill(byId("credit"), [isOsm ? outwardAnchor("https://www.openstreetmap.org/copyright", credit) : credit]);
}

/** Keeps them all true to the state. */
export function startSurroundings(): void {
  startSwitch("colouring", () => state.colouring === "firmware" ? "firmware" : "state");
  startSwitch("placement", () => currentPlan().isMap ? "coordinates" : "links");
  startTunnels();
  watch(["mesh"], () => byId("graph").hidden = state.mesh.nodes.length === 0);
  watch(["mesh", "chosen", "matches", "placement"], () => {
    fill(byId("notice"), notices().map((line) => element("p", {}, line)));
  });
  watch(["mesh", "matches", "placement", "colouring"], showUnplaced);
  watch(["mesh", "placement"], showCredit);
}
