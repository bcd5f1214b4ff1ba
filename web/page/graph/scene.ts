/** What one frame of the graph shows: where each node and link lies, how large, and what stands out. */
import type { Point } from "../../data/types.ts";
import { type JoinedLink, type MeshNode, routeOf } from "../mesh.ts";
import { state } from "../state.ts";
import { cutOffBy, nodesOf, type Subject } from "../subject.ts";
import type { Camera } from "./leaflet.ts";
import { currentPlan, type Plan } from "./plan.ts";

export interface Mark {
  node: MeshNode;
  at: Point;
  radius: number;
  visible: boolean;
  faint: boolean;
}

export interface Line {
  link: JoinedLink;
  from: Point;
  to: Point;
}

export interface Scene {
  camera: Camera;
  plan: Plan;
  /** Of every node that has a place. */
  marks: Map<MeshNode, Mark>;
  /** Of every link that is shown and may be in view. */
  lines: Line[];
  /** The nodes of what is chosen, and of what is under the pointer. */
  ringed: Set<MeshNode>;
  /** Their links, and those of the route. */
  bold: Set<JoinedLink>;
  /** From the chosen router to its gateway. */
  route: Set<JoinedLink>;
  /** Who would be cut off without what is chosen. */
  cutOff: Set<MeshNode>;
}

/** Whether a link is drawn when nothing is chosen. */
export function isShown(link: JoinedLink): boolean {
  return !isHiddenTunnel(link) && !link.ends.some(({ longGone }) => longGone);
}

function isHiddenTunnel({ type }: JoinedLink): boolean {
  return type === "tunnel" && state.tunnels === "hide";
}

function linksOf(subject: Subject | undefined): JoinedLink[] {
  if (subject?.kind === "incident") {
    const { routers, links } = subject.incident;
    const [own, named] = [new Set(routers), new Set(links.flat())];
    return state.drawn.links.filter(({ grade, ends }) =>
      grade === "lost" &&
      (ends.some(({ id }) => own.has(id) && subject.incident.kind !== "link-lost") ||
        ends.every(({ id }) => named.has(id)))
    );
  }
  if (subject?.kind === "link") return [subject.link];
  return subject?.kind === "node"
    ? subject.node.neighbours.map(({ link }) => link).filter((link) => !isHiddenTunnel(link))
    : [];
}

function isOutside({ width, height }: Camera, { from: [x1, y1], to: [x2, y2] }: Line): boolean {
  return Math.max(x1, x2) < 0 || Math.max(y1, y2) < 0 || Math.min(x1, x2) > width ||
    Math.min(y1, y2) > height;
}

/** The scene for the camera as it is now. */
export function sceneOf(camera: Camera, hovered?: Subject): Scene {
  const { drawn: mesh, chosen, matches } = state;
  const plan = currentPlan();
  const route = new Set(chosen?.kind === "node" ? routeOf(mesh, chosen.node).map(({ link }) => link) : []);
  const cutOff = new Set(cutOffBy(mesh, chosen));
  // Behind its heads, the routers of an outage are plain to see without rings.
  const heads = chosen?.kind === "incident"
    ? chosen.incident.heads.flatMap((id) => mesh.byId.get(id) ?? [])
    : [];
  const ringed = new Set([...heads.length > 0 ? heads : nodesOf(mesh, chosen), ...nodesOf(mesh, hovered)]);
  const near = [...linksOf(chosen), ...route];
  const bold = new Set([...near, ...linksOf(hovered)]);
  // An incident is shown for the sake of the mesh round it, so that does not fade.
  const strong = matches
    ? new Set(Array.from(matches, ({ index }) => mesh.nodes[index]))
    : chosen && chosen.kind !== "incident"
    ? new Set([...near.flatMap(({ ends }) => ends), ...cutOff])
    : undefined;

  // Marks grow more slowly than the drawing, so zooming in opens up a crowd.
  const size = Math.min(Math.max(4.6 * (camera.scale * plan.unit) ** 0.6, plan.isMap ? 2.5 : 1.3), 7);
  const marks = new Map<MeshNode, Mark>();
  for (const node of mesh.nodes) {
    const point = plan.points[node.index];
    if (!point || node.isMissing) continue;
    const [[x, y], [dx, dy] = [0, 0]] = [camera.toScreen(point), plan.nudges[node.index]];
    const at: Point = [x + dx * size * 2.2, y + dy * size * 2.2];
    const radius = size * Math.min(0.8 + Math.sqrt(node.neighbours.length) * 0.17, 1.9);
    const faint = strong !== undefined && !strong.has(node) && !ringed.has(node);
    marks.set(node, { node, at, radius, visible: camera.shows(at, -2 * radius), faint });
  }
  const lines = mesh.links.filter((link) => isShown(link) || bold.has(link)).flatMap((link) => {
    const [from, to] = link.ends.map((end) => marks.get(end)?.at);
    return from && to ? [{ link, from, to }] : [];
  }).filter((line) => !isOutside(camera, line));
  return { camera, plan, marks, lines, ringed, bold, route, cutOff };
}

function distanceToLine([x, y]: Point, { from: [x1, y1], to: [x2, y2] }: Line): number {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const along = Math.min(Math.max(((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy || 1), 0), 1);
  return Math.hypot(x1 + along * dx - x, y1 + along * dy - y);
}

function nearest<T>(
  items: Iterable<T>,
  { reach, distance }: { reach: number; distance: (item: T) => number },
) {
  let [found, least]: [T | undefined, number] = [undefined, reach];
  for (const item of items) if (distance(item) < least) [found, least] = [item, distance(item)];
  return found;
}

/** The nearest node whose edge is within `reach` of a pixel, or else a link that passes still closer. */
export function subjectNear(
  scene: Scene,
  { pixel, reach }: { pixel: Point; reach: number },
): Subject | undefined {
  const distance = ({ at: [x, y], radius }: Mark) => Math.hypot(x - pixel[0], y - pixel[1]) - radius;
  const mark = nearest(scene.marks.values(), { reach, distance });
  if (mark) return { kind: "node", node: mark.node };
  const line = nearest(scene.lines, { reach: reach * 0.6, distance: (line) => distanceToLine(pixel, line) });
  return line && { kind: "link", link: line.link };
}
