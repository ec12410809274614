/** A mesh of quadratic triangles that is put together in any order. */
import { between, type Point } from '../geometry/point.ts';
import { hilbertOrder } from './hilbert.ts';
import type { Mesh } from './mesh.ts';

/** More than the nodes of any mesh, and its square is still an exact double. */
const NODE_LIMIT = 2 ** 26;

const edgeKey = (a: number, b: number): number => Math.min(a, b) * NODE_LIMIT + Math.max(a, b);

export interface DraftFacet {
  readonly start: number;
  readonly end: number;
  readonly boundary: number;
  readonly curve: number;
  /** At the start, the end and the middle. */
  readonly parameters: readonly number[];
}

export class Draft {
  private readonly coordinates: number[];
  private readonly middles = new Map<number, number>();
  private readonly elements: number[] = [];
  private readonly elementRegion: number[] = [];
  private readonly facets: DraftFacet[] = [];

  constructor(nodes: Iterable<number> = []) {
    this.coordinates = [...nodes];
  }

  addNode([x, y]: Point): number {
    return this.coordinates.push(x, y) / 2 - 1;
  }

  point(node: number): Point {
    return [this.coordinates[2 * node], this.coordinates[2 * node + 1]];
  }

  halfway(a: number, b: number): Point {
    return between(this.point(a), this.point(b), 0.5);
  }

  /** The node on the edge between two vertices. An edge that is new gets one at `place`. */
  middle(a: number, b: number, place = (): Point => this.halfway(a, b)): number {
    return this.middles.get(edgeKey(a, b)) ?? this.setMiddle(a, b, this.addNode(place()));
  }

  setMiddle(a: number, b: number, node: number): number {
    this.middles.set(edgeKey(a, b), node);
    return node;
  }

  /** Counter-clockwise. An edge that has no middle node yet is straight. */
  addTriangle(a: number, b: number, c: number, region: number): void {
    this.elements.push(a, b, c, this.middle(a, b), this.middle(b, c), this.middle(c, a));
    this.elementRegion.push(region);
  }

  addFacet(facet: DraftFacet): void {
    this.facets.push(facet);
  }

  /** Orders the elements along a Hilbert curve, and the nodes as those first use them. */
  finish({ regions, boundaries }: Pick<Mesh, 'regions' | 'boundaries'>): Mesh {
    const { coordinates, elements, facets } = this;
    const centres = Float64Array.from({ length: elements.length / 3 }, (_, i) => {
      const [at, axis] = [6 * (i >> 1), i & 1];
      return [3, 4, 5].reduce((sum, local) => sum + coordinates[2 * elements[at + local] + axis], 0);
    });
    const order = hilbertOrder(centres);
    const numbers = new Int32Array(coordinates.length / 2).fill(-1);
    const nodes = new Float64Array(coordinates.length);
    const numbered = new Int32Array(elements.length);
    let count = 0;
    const numberFrom = (first: number): number => {
      order.forEach((element, position) => {
        for (let local = first; local < first + 3; local++) {
          const node = elements[6 * element + local];
          if (numbers[node] < 0) {
            nodes.set(this.point(node), 2 * count);
            numbers[node] = count++;
          }
          numbered[6 * position + local] = numbers[node];
        }
      });
      return count;
    };
    const [vertexCount, nodeCount] = [numberFrom(0), numberFrom(3)];
    return {
      dimension: 2,
      nodes: nodes.slice(0, 2 * nodeCount),
      vertexCount,
      elements: numbered,
      elementRegion: order.map((element) => this.elementRegion[element]),
      regions,
      facets: Int32Array.from(
        facets.flatMap(({ start, end }) => [start, end, this.middle(start, end)]),
        (node) => numbers[node],
      ),
      facetBoundary: Int32Array.from(facets, ({ boundary }) => boundary),
      boundaries,
      facetCurve: Int32Array.from(facets, ({ curve }) => curve),
      facetParameter: Float64Array.from(facets.flatMap(({ parameters }) => parameters)),
    };
  }
}
