/** Smoothing by springs that only push (Persson and Strang 2004), toward sizes that go along with the walls. */
import type { Mesh } from '../mesh.ts';
import { shapeQuality, squaredLength, turn } from './flips.ts';
import { free } from './holders.ts';

/** The springs are this much longer than the edges, on average, so that nearly all of them push. */
const compression = 1.25;
/** A vertex is pushed off the far side of a triangle when it is closer than this share of its size. */
const [leastHeight, heightStiffness] = [0.65, 2];
const [spreadingSweeps, springSweeps, overRelaxation] = [50, 30, 1.8];
const gradings = [0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.45];

/** For each vertex, the places in `elements` at which it stands. */
function cornersOf({ elements, vertexCount }: Mesh): number[][] {
  const corners = Array.from({ length: vertexCount }, (): number[] => []);
  elements.forEach((node, at) => at % 6 < 3 && corners[node].push(at));
  return corners;
}

const next = (at: number): number => (at % 3 === 2 ? at - 2 : at + 1);
const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0) / values.length;

/**
 * The size wanted at each vertex, wherever it has gone. Sizes grow from the held vertices at a rate and up to a limit
 * that are fitted to the starting mesh, and each vertex keeps the factor by which it missed that fit.
 */
export function sizesFrom(start: Mesh, holders: Int32Array): (mesh: Mesh) => number[] {
  const corners = cornersOf(start);
  const around = (mesh: Mesh, own: number[]): number[] =>
    own.flatMap((at) => [mesh.elements[next(at)], mesh.elements[next(next(at))]]);
  const first = corners.map((own, vertex) =>
    mean(around(start, own).map((other) => Math.sqrt(squaredLength(start.nodes, vertex, other)))),
  );
  const grown = (mesh: Mesh, grading: number): number[] => {
    const neighbours = cornersOf(mesh).map((own) => around(mesh, own));
    const sizes = first.map((size, vertex) => (holders[vertex] === free ? Infinity : size));
    const sources = [...sizes.keys()];
    const pending = sources.filter((vertex) => holders[vertex] !== free);
    for (const vertex of pending) {
      const source = sources[vertex];
      for (const other of neighbours[vertex]) {
        const size = first[source] + grading * Math.sqrt(squaredLength(mesh.nodes, source, other));
        if (holders[other] !== free || size >= 0.99 * sizes[other]) continue;
        [sizes[other], sources[other]] = [size, source];
        pending.push(other);
      }
    }
    return sizes;
  };
  const sorted = first.toSorted((a, b) => a - b);
  const [{ grading, limit, misses }] = gradings
    .flatMap((grading) => {
      const sizes = grown(start, grading);
      return [0.5, 0.7, 0.9, 1].map((share) => {
        const limit = sorted[Math.floor(share * (sorted.length - 1))];
        const misses = first.map((size, vertex) => Math.log(size / Math.min(limit, sizes[vertex])));
        return { grading, limit, misses, error: mean(misses.map((miss) => miss ** 2)) };
      });
    })
    .sort((a, b) => a.error - b.error);
  const factors = corners.map((own) => Math.exp(mean(around(start, own).map((other) => misses[other]))));
  return (mesh) =>
    grown(mesh, grading).map((size, vertex) =>
      holders[vertex] === free ? factors[vertex] * Math.min(limit, size) : size,
    );
}

/** Puts each free node of an edge at the mean of its ends. That holds for positions and for velocities. */
export function straighten({ elements }: Mesh, holders: Int32Array, values: Float64Array): void {
  for (let at = 0; at < elements.length; at += at % 3 === 2 ? 4 : 1) {
    const middle = elements[at + 3];
    if (holders[middle] !== free) continue;
    for (let k = 0; k < 2; k++)
      values[2 * middle + k] = (values[2 * elements[at] + k] + values[2 * elements[next(at)] + k]) / 2;
  }
}

/** For each free vertex, the ends and the middle of the far side of each triangle around it. */
type Stars = readonly { vertex: number; rim: Int32Array }[];

/** Springs at rest, the stiffer the shorter, carry the motion of the walls into the mesh. By over-relaxation. */
function spread(stars: Stars, before: Float64Array, nodes: Float64Array): void {
  const shifts = nodes.map((x, i) => x - before[i]);
  for (let sweep = 0; sweep < spreadingSweeps; sweep++) {
    const factor = sweep < spreadingSweeps - 5 ? overRelaxation : 1;
    for (const { vertex, rim } of stars) {
      let x = 0;
      let y = 0;
      let total = 0;
      for (let k = 0; k < rim.length; k += 3) {
        const stiffness = 1 / squaredLength(before, vertex, rim[k]);
        x += stiffness * shifts[2 * rim[k]];
        y += stiffness * shifts[2 * rim[k] + 1];
        total += stiffness;
      }
      shifts[2 * vertex] += factor * (x / total - shifts[2 * vertex]);
      shifts[2 * vertex + 1] += factor * (y / total - shifts[2 * vertex + 1]);
    }
  }
  for (const { vertex } of stars)
    for (const i of [2 * vertex, 2 * vertex + 1]) nodes[i] = before[i] + shifts[i];
}

function worstAround(nodes: Float64Array, vertex: number, rim: Int32Array): number {
  let worst = 1;
  for (let k = 0; k < rim.length; k += 3)
    worst = Math.min(worst, shapeQuality(nodes, vertex, rim[k], rim[k + 1]));
  return worst;
}

/**
 * `nodes` are those of the mesh, but with the held ones in new places. It moves the free ones after them. No spring may
 * press a triangle below the quality `floor`.
 */
export function smooth(
  mesh: Mesh,
  holders: Int32Array,
  sizes: readonly number[],
  floor: number,
  nodes: Float64Array,
): void {
  const { elements } = mesh;
  const rimAt = (at: number): number[] => [next(at), next(next(at)), next(at) + 3].map((i) => elements[i]);
  const stars = cornersOf(mesh).flatMap((own, vertex) =>
    holders[vertex] === free ? { vertex, rim: Int32Array.from(own.flatMap(rimAt)) } : [],
  );
  spread(stars, mesh.nodes, nodes);
  const strains = stars.map(
    ({ vertex, rim }) =>
      (3 / rim.length) *
      rim.reduce(
        (sum, b, k) =>
          k % 3 ? sum : sum + squaredLength(nodes, vertex, b) / (sizes[vertex] + sizes[b]) ** 2,
        0,
      ),
  );
  const scale = Math.sqrt(mean(strains));
  for (let sweep = 0; sweep < springSweeps; sweep++) {
    for (const { vertex, rim } of stars) {
      const x = nodes[2 * vertex];
      const y = nodes[2 * vertex + 1];
      let forceX = 0;
      let forceY = 0;
      let stiffness = rim.length / 6;
      for (let k = 0; k < rim.length; k += 3) {
        const b = rim[k];
        const c = rim[k + 1];
        const wanted = scale * (sizes[vertex] + sizes[b]);
        const push = Math.max(0, (compression * wanted) / Math.sqrt(squaredLength(nodes, vertex, b)) - 1);
        // Edges alone would let it slip between two vertices (Bottasso, Detomi and Serra 2005).
        const base = Math.sqrt(squaredLength(nodes, b, c));
        const bulge = holders[rim[k + 2]] === free ? 0 : Math.max(0, turn(nodes, rim[k + 2], b, c));
        const height = (turn(nodes, vertex, b, c) - 2 * bulge) / base;
        const lift = (heightStiffness * Math.max(0, leastHeight * Math.min(base, wanted) - height)) / base;
        forceX += push * (x - nodes[2 * b]) + lift * (nodes[2 * b + 1] - nodes[2 * c + 1]);
        forceY += push * (y - nodes[2 * b + 1]) + lift * (nodes[2 * c] - nodes[2 * b]);
        if (lift > 0) stiffness += heightStiffness;
      }
      const least = Math.min(floor, worstAround(nodes, vertex, rim));
      nodes[2 * vertex] += forceX / stiffness;
      nodes[2 * vertex + 1] += forceY / stiffness;
      if (!(worstAround(nodes, vertex, rim) >= least)) nodes.set([x, y], 2 * vertex);
    }
  }
  straighten(mesh, holders, nodes);
}
