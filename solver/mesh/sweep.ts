/** Sweeps a mesh of triangles into one of tetrahedra, along z or about x. */
import { elementCount, nodeCount, type Mesh } from './mesh.ts';
import { EDGE_ENDS } from './tetrahedra.ts';

export interface Sweep {
  readonly kind: 'extrude' | 'revolve';
  /** A length along z, or an angle in degrees from the x-y plane toward z. */
  readonly extent: number;
  /** The boundaries of the first and the last face. A full turn has none. */
  readonly ends?: readonly [string, string];
}

/** So many layers are finished together, which keeps neighbours close in memory however long the sweep. */
const SLAB = 8;

/** Where a point of the section stands at a `share` of the sweep. */
export function sweptPoint({ kind, extent }: Sweep, x: number, y: number, share: number): number[] {
  const angle = (share * extent * Math.PI) / 180;
  return kind === 'extrude' ? [x, y, share * extent] : [x, y * Math.cos(angle), y * Math.sin(angle)];
}

/** Marks the nodes of a section that a revolution leaves in place. */
function axisNodes({ nodes }: Mesh, { kind }: Sweep): Uint8Array {
  const radius = nodes.reduce((most, value, i) => (i & 1 ? Math.max(most, value) : most), 0);
  return new Uint8Array(nodes.length / 2).map((_, node) =>
    kind === 'revolve' && nodes[2 * node + 1] <= 1e-9 * radius ? 1 : 0,
  );
}

/**
 * Each side of a prism is cut from its vertex of least rank, so neighbours agree (Dompierre et al., 1999). The tip
 * of a triangle with two free edges ranks between the others: else one tetrahedron would lie wholly on the boundary,
 * and the pressure at its corner would have no equation.
 */
function vertexRanks({ elements, vertexCount }: Mesh): Float64Array {
  const ranks = new Float64Array(vertexCount).map((_, vertex) => vertex);
  const uses = new Int32Array(vertexCount);
  for (let at = 0; at < elements.length; at += 6) for (let k = 0; k < 3; k++) uses[elements[at + k]]++;
  for (let at = 0; at < elements.length; at += 6) {
    const tip = [0, 1, 2].find((k) => uses[elements[at + k]] === 1);
    if (tip === undefined) continue;
    ranks[elements[at + tip]] = (elements[at + ((tip + 1) % 3)] + elements[at + ((tip + 2) % 3)]) / 2;
  }
  return ranks;
}

/** A vertex of a swept simplex: a vertex of the section's triangle or facet, by position, and a level. */
type Corner = readonly [vertex: number, level: number];

/**
 * The simplices of the prism over a cell whose vertices have these ranks, with positive volumes. A `mirrored` layer
 * is cut the other way, so that alternate layers cancel each other's bias.
 */
function staircase(ranks: readonly number[], mirrored: boolean): Corner[][] {
  const order = [...ranks.keys()].sort((a, b) => ranks[a] - ranks[b]);
  if (mirrored) order.reverse();
  const swaps = order.reduce((sum, k, i) => sum + order.slice(i).filter((later) => later < k).length, 0);
  return order.map((_, step) => {
    const corners = [
      ...order.slice(0, step + 1).map((k): Corner => [k, 0]),
      ...order.slice(step).map((k): Corner => [k, 1]),
    ];
    return (swaps + step) % 2 === 0 ? corners : [corners[1], corners[0], ...corners.slice(2)];
  });
}

/** `levels` are the shares of the sweep between layers, from 0 to 1. Every node lies on the exact sweep. */
export function sweepMesh(section: Mesh, sweep: Sweep, levels: readonly number[]): Mesh {
  const layers = levels.length - 1;
  const stations = 2 * layers + (sweep.ends ? 1 : 0);
  const onAxis = axisNodes(section, sweep);
  const ranks = vertexRanks(section);

  /** Visits the nodes of a simplex, each as a node of `cell` and a key. One that the axis flattens has none. */
  const eachNode = (
    cell: Int32Array,
    corners: readonly Corner[],
    layer: number,
    visit: (key: number, local: number) => void,
  ): boolean => {
    if (corners.some(([a], i) => onAxis[cell[a]] && corners.some(([b], j) => j < i && a === b))) return false;
    const node = ([a, first]: Corner, [b, second]: Corner): void => {
      const local = a === b ? a : cell.length === 3 ? 2 : 3 + ((a + 1) % 3 === b ? a : b);
      const station = 2 * layer + (onAxis[cell[a]] ? second : first) + (onAxis[cell[b]] ? first : second);
      visit(cell[local] * stations + (onAxis[cell[local]] ? 0 : station % stations), local);
    };
    for (const corner of corners) node(corner, corner);
    for (let k = 0; k < corners.length * (corners.length - 1); k += 2)
      node(corners[EDGE_ENDS[k]], corners[EDGE_ENDS[k + 1]]);
    return true;
  };
  const cuts = (cell: Int32Array, vertices: number): Corner[][][] => {
    const own = Array.from(cell.subarray(0, vertices), (vertex) => ranks[vertex]);
    return [staircase(own, false), staircase(own, true)];
  };
  const triangle = (index: number): Int32Array => section.elements.subarray(6 * index, 6 * index + 6);

  const triangles = elementCount(section);
  const keys = new Int32Array(30 * triangles * layers);
  const elementRegion: number[] = [];
  let filled = 0;
  for (let slab = 0; slab * SLAB < layers; slab++) {
    for (let i = 0; i < triangles; i++) {
      const index = slab % 2 === 0 ? i : triangles - 1 - i;
      const cell = triangle(index);
      const both = cuts(cell, 3);
      for (let layer = slab * SLAB; layer < Math.min(layers, (slab + 1) * SLAB); layer++) {
        for (const corners of both[layer % 2]) {
          if (eachNode(cell, corners, layer, (key) => (keys[filled++] = key)))
            elementRegion.push(section.elementRegion[index]);
        }
      }
    }
  }

  const numbers = new Int32Array(nodeCount(section) * stations).fill(-1);
  const nodes = new Float64Array(3 * numbers.length);
  let count = 0;
  const number = (first: number, end: number): number => {
    for (let at = 0; at < filled; at += 10) {
      for (let slot = at + first; slot < at + end; slot++) {
        if (numbers[keys[slot]] >= 0) continue;
        const [node, station] = [Math.floor(keys[slot] / stations), keys[slot] % stations];
        const share = (levels[station >> 1] + levels[(station + 1) >> 1]) / 2;
        const y = onAxis[node] ? 0 : section.nodes[2 * node + 1];
        nodes.set(sweptPoint(sweep, section.nodes[2 * node], y, share), 3 * count);
        numbers[keys[slot]] = count++;
      }
    }
    return count;
  };
  const vertexCount = number(0, 4);
  number(4, 10);

  const boundaries = [...new Set([...section.boundaries, ...(sweep.ends ?? [])])];
  const [facets, facetParameter, facetBoundary, facetCurve]: number[][] = [[], [], [], []];
  section.facetCurve.forEach((curve, facet) => {
    const cell = section.facets.subarray(3 * facet, 3 * facet + 3);
    const both = cuts(cell, 2);
    const add = (key: number, local: number): void => {
      facets.push(numbers[key]);
      facetParameter.push(section.facetParameter[3 * facet + local]);
    };
    for (let layer = 0; layer < layers; layer++) {
      for (const corners of both[layer % 2]) {
        if (!eachNode(cell, corners, layer, add)) continue;
        facetBoundary.push(section.facetBoundary[facet]);
        facetCurve.push(curve);
      }
    }
  });
  sweep.ends?.forEach((name, end) => {
    const corners = [0, 1 + end, 2 - end].map((vertex): Corner => [vertex, 0]);
    for (let index = 0; index < triangles; index++) {
      eachNode(triangle(index), corners, end * layers, (key) => facets.push(numbers[key]));
      facetParameter.push(0, 0, 0, 0, 0, 0);
      facetBoundary.push(boundaries.indexOf(name));
      facetCurve.push(-1);
    }
  });
  return {
    dimension: 3,
    nodes: nodes.slice(0, 3 * count),
    vertexCount,
    elements: keys.subarray(0, filled).map((key) => numbers[key]),
    elementRegion: Int32Array.from(elementRegion),
    regions: section.regions,
    facets: Int32Array.from(facets),
    facetBoundary: Int32Array.from(facetBoundary),
    boundaries,
    facetCurve: Int32Array.from(facetCurve),
    facetParameter: Float64Array.from(facetParameter),
  };
}
