/** The part of a 3D mesh's surface that a lattice moves, and smooth functions on it. */
import type { Facet } from '../discretization/cells.ts';
import {
  areaVector,
  dot,
  minus,
  norm,
  plus,
  scaled,
  tripleAt,
  unit,
  type Triple,
} from '../geometry/triple.ts';
import type { Mesh } from '../mesh/mesh.ts';

/** The four flat triangles between the nodes of a facet. */
const QUARTERS = [
  [0, 3, 5],
  [3, 1, 4],
  [5, 4, 2],
  [3, 4, 5],
];
/** The longest blend of normals and the longest fade, as a share of the root of the area. */
const LONGEST = 0.15;
/** The mean component that blended normals keep along the true ones. */
const FAITHFUL = 0.9;
/** Blended normals much shorter than this nearly cancel, and are not stretched back to unit length. */
const LEAST_NORMAL = 0.2;

function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export class Skin {
  /** Its nodes in the mesh. All else is by position in this list. */
  readonly nodes: Int32Array;
  readonly points: readonly Triple[];
  /** Each node's share of the area. */
  readonly areas: Float64Array;
  readonly area: number;
  /** The mean around each node: out of the mesh, or on an inner border into the later region. */
  readonly normals: readonly Triple[];
  /** The ends of each edge of each quarter, and its weight in the cotangent form of the Laplacian. */
  readonly #ends: number[] = [];
  readonly #weights: number[] = [];

  constructor(mesh: Mesh, facets: readonly Facet[]) {
    this.nodes = Int32Array.from(new Set(facets.flatMap(({ nodes }) => [...nodes])));
    const positions = new Map(Array.from(this.nodes, (node, i) => [node, i]));
    const points = (this.points = Array.from(this.nodes, (node) => tripleAt(mesh.nodes, node)));
    const areas = (this.areas = new Float64Array(points.length));
    const sums = points.map((): Triple => [0, 0, 0]);
    for (const { nodes, sides } of facets) {
      const [own, beyond = Infinity] = sides.map(({ element }) => mesh.elementRegion[element]);
      for (const quarter of QUARTERS) {
        const corners = quarter.map((local) => positions.get(nodes[local]) ?? 0);
        const inward = areaVector(points[corners[0]], points[corners[1]], points[corners[2]]);
        corners.forEach((corner, k) => {
          const [a, b] = [corners[(k + 1) % 3], corners[(k + 2) % 3]];
          areas[corner] += norm(inward) / 6;
          sums[corner] = plus(sums[corner], inward, own <= beyond ? -1 / 6 : 1 / 6);
          this.#ends.push(a, b);
          this.#weights.push(
            dot(minus(points[a], points[corner]), minus(points[b], points[corner])) / (2 * norm(inward)),
          );
        });
      }
    }
    this.area = areas.reduce((sum, share) => sum + share, 0);
    this.normals = sums.map((sum, i) => scaled(sum, 1 / areas[i]));
  }

  /** The longest blend that leaves the normals faithful: shorter around a slender pipe than around a block. */
  blendLength(): number {
    let length = LONGEST * Math.sqrt(this.area);
    for (let trial = 0; trial < 5; trial++, length *= 0.6) {
      const along = Float64Array.from(
        this.blendedNormals(length),
        (own, i) => dot(own, unit(this.normals[i])) || 0,
      );
      if (inner(along, this.areas) >= FAITHFUL * this.area) break;
    }
    return length;
  }

  /** Normals that turn over a `length` at sharp edges, so that moving along them folds no element there. */
  blendedNormals(length: number): Triple[] {
    const [x, y, z] = [0, 1, 2].map((k) =>
      this.#smoothed(
        Float64Array.from(this.normals, (normal) => normal[k]),
        length,
        new Uint8Array(this.nodes.length),
      ),
    );
    return this.points.map((_, i) => {
      const mean: Triple = [x[i], y[i], z[i]];
      return scaled(mean, Math.sqrt((1 + LEAST_NORMAL ** 2) / (dot(mean, mean) + LEAST_NORMAL ** 2)));
    });
  }

  /**
   * Zero at the nodes of `rim`, and about 1 - exp(-d / width) at a distance d from them along the surface. The width
   * is a quarter of that of a strip with this area between two such rims.
   */
  fade(rim: ReadonlySet<number>): Float64Array {
    const zeros = Uint8Array.from(this.nodes, (node) => (rim.has(node) ? 1 : 0));
    const ones = new Float64Array(zeros.length).fill(1);
    if (!zeros.includes(1)) return ones;
    // An edge of the rim is in one quarter, and one that only cuts a corner is in two.
    const edges = new Map<number, number>();
    for (let at = 0; at < this.#ends.length; at += 2) {
      const [a, b] = [this.#ends[at], this.#ends[at + 1]];
      const key = Math.min(a, b) * zeros.length + Math.max(a, b);
      if (zeros[a] && zeros[b] && !edges.delete(key))
        edges.set(key, norm(minus(this.points[a], this.points[b])));
    }
    const length = edges.values().reduce((sum, each) => sum + each, 0);
    const width = Math.min(this.area / (2 * length), LONGEST * Math.sqrt(this.area));
    return this.#smoothed(ones, width, zeros).map((value) => Math.min(1, Math.max(0, value)));
  }

  /** Solves x - length^2 Laplacian(x) = values with x = 0 at `zeros`, by conjugate gradients. */
  #smoothed(values: Float64Array, length: number, zeros: Uint8Array): Float64Array {
    const [ends, weights, { areas }] = [this.#ends, this.#weights, this];
    const diagonal = areas.slice();
    ends.forEach((node, at) => (diagonal[node] += length ** 2 * weights[at >> 1]));
    const apply = (x: Float64Array): Float64Array => {
      const product = x.map((value, i) => areas[i] * value);
      for (let edge = 0; edge < weights.length; edge++) {
        const flow = length ** 2 * weights[edge] * (x[ends[2 * edge]] - x[ends[2 * edge + 1]]);
        product[ends[2 * edge]] += flow;
        product[ends[2 * edge + 1]] -= flow;
      }
      return product;
    };
    const x = new Float64Array(values.length);
    const residual = values.map((value, i) => areas[i] * value);
    const [direction, scaledResidual] = [x.slice(), x.slice()];
    for (let step = 0, previous = Infinity; step < 10 * x.length; step++) {
      for (let i = 0; i < x.length; i++) scaledResidual[i] = zeros[i] ? 0 : residual[i] / diagonal[i];
      const size = inner(residual, scaledResidual);
      if (!(size > 1e-22 * this.area)) break;
      for (let i = 0; i < x.length; i++) direction[i] = scaledResidual[i] + (size / previous) * direction[i];
      const product = apply(direction);
      const stride = size / inner(direction, product);
      for (let i = 0; i < x.length; i++) {
        x[i] += stride * direction[i];
        residual[i] -= stride * product[i];
      }
      previous = size;
    }
    return x;
  }
}
