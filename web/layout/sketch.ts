/**
 * A first drawing in linear time, by pivot MDS (Brandes and Pich, 2006). Forces alone leave a large mesh
 * folded over itself, unless they get far more steps than we can wait for.
 */
import type { Point } from "../data/types.ts";
import { type Graph, hopsFrom, LINK_LENGTH } from "./graph.ts";

const PIVOTS = 24;
const POWER_STEPS = 40;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const dot = (a: number[], b: number[]): number => a.reduce((total, value, i) => total + value * b[i]!, 0);

/** For each of some nodes that lie far apart, the squared hops to every node, centred both ways. */
function pivotColumns(graph: Graph): number[][] {
  const nearest = graph.map(() => Infinity);
  const columns: number[][] = [];
  for (let pivot = 0; columns.length < Math.min(PIVOTS, graph.length);) {
    const hops = hopsFrom(graph, [pivot]);
    const squares = graph.map((_, node) => hops.get(node)! ** 2);
    const mean = sum(squares) / squares.length;
    columns.push(squares.map((square) => square - mean));
    squares.forEach((square, node) => nearest[node] = Math.min(nearest[node]!, square));
    pivot = nearest.reduce((far, square, node) => square > nearest[far]! ? node : far, 0);
  }
  const means = graph.map((_, node) => sum(columns.map((column) => column[node]!)) / columns.length);
  return columns.map((column) => column.map((value, node) => value - means[node]!));
}

/** The strongest eigenvector of a symmetric matrix at right angles to `other`, and its eigenvalue. */
function mainAxis(matrix: number[][], other?: number[]): { vector: number[]; value: number } {
  let vector = matrix.map((_, i) => Math.cos(i + (other ? 2 : 1)));
  let value = 0;
  for (let step = 0; step < POWER_STEPS; step++) {
    const product = matrix.map((row) => dot(row, vector));
    const overlap = other ? dot(product, other) : 0;
    const next = product.map((entry, i) => entry - overlap * (other?.[i] ?? 0));
    value = Math.sqrt(dot(next, next));
    vector = next.map((entry) => entry / (value || 1));
  }
  return { vector, value };
}

/** A point at some distance from another. No two turns give the same direction. */
export function beside([x, y]: Point, { turn, distance }: { turn: number; distance: number }): Point {
  return [x + distance * Math.cos(turn * GOLDEN_ANGLE), y + distance * Math.sin(turn * GOLDEN_ANGLE)];
}

/** The points, with those that fall within `gap` of each other's place wound into a spiral round it. */
function unstack(points: readonly Point[], gap: number): Point[] {
  const counts = new Map<string, number>();
  return points.map(([x, y]) => {
    const cell = `${Math.round(x / gap)} ${Math.round(y / gap)}`;
    const turn = counts.get(cell) ?? 0;
    counts.set(cell, turn + 1);
    return beside([x, y], { turn, distance: gap * Math.sqrt(turn) });
  });
}

/** A point for each node of a connected graph, with the long side of the drawing horizontal. */
export function sketch(graph: Graph): Point[] {
  const columns = pivotColumns(graph);
  const matrix = columns.map((a) => columns.map((b) => dot(a, b)));
  const across = mainAxis(matrix);
  const down = mainAxis(matrix, across.vector);
  // A chain has no second axis, only rounding errors. It gets a wave, which the forces can unfold.
  const flat = down.value <= across.value * 1e-9;
  const points = graph.map((_, node): Point => {
    const row = columns.map((column) => column[node]!);
    // Without the fourth root, the drawing's proportions would be the square of the mesh's.
    const along = ({ vector, value }: typeof across) => dot(row, vector) / (value ** 0.25 || 1);
    return [along(across), flat ? Math.sin(node) / 4 : along(down)];
  });
  const lengths = graph.flatMap((neighbours, node) => {
    const [x, y] = points[node]!;
    return neighbours.map((next) => Math.hypot(x - points[next]![0], y - points[next]![1]));
  });
  const scale = LINK_LENGTH / (sum(lengths) / lengths.length || 1);
  return unstack(points.map(([x, y]) => [x * scale, y * scale]), LINK_LENGTH / 4);
}
