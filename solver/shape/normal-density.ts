/** From the derivative by each node's coordinates to the density g of Hadamard's formula, dJ = ∫ g V·n dA. */
import type { Facet } from '../discretization/cells.ts';
import { simplexRule } from '../discretization/quadrature.ts';
import { lattice, range, shapeEvaluator } from '../discretization/simplex.ts';
import { areaVector, dot, minus, norm, plus, scaled, type Triple } from '../geometry/triple.ts';
import { nodeCount, type Mesh } from '../mesh/mesh.ts';
import { outerFaces } from '../mesh/tetrahedra.ts';
import { gatherElastically } from './motion.ts';

const origin: Triple = [0, 0, 0];
/** Where less than this share of the area around a vertex faces one way, it is on a cusp, such as a trailing edge. */
const cusp = 0.5;

interface Vertex {
  /** The integrals of its hat function times the outward normal, and times one. */
  facing: Triple;
  area: number;
  readonly neighbours: Set<number>;
}

const vectorAt = (values: Float64Array, dimension: number, node: number): Triple => [
  values[dimension * node],
  values[dimension * node + 1],
  dimension === 3 ? values[3 * node + 2] : 0,
];

function verticesOf(mesh: Mesh, facets: readonly Facet[], axisymmetric: boolean): Map<number, Vertex> {
  const { dimension } = mesh;
  const { points, weights } = simplexRule(dimension - 1, 5);
  const tables = points.map((point) =>
    range(dimension).map((slot) => [...shapeEvaluator(dimension - 1, 2, slot)(point)]),
  );
  const vertices = new Map<number, Vertex>();
  for (const { nodes } of facets) {
    const corners = [...nodes.subarray(0, dimension)];
    const own = corners.map((node) => {
      const vertex = vertices.get(node) ?? { facing: origin, area: 0, neighbours: new Set() };
      vertices.set(node, vertex);
      for (const other of corners) vertex.neighbours.add(other);
      return vertex;
    });
    const places = Array.from(nodes, (node) => vectorAt(mesh.nodes, dimension, node));
    points.forEach((point, q) => {
      const [place, along, across] = tables[q].map((shares) =>
        places.reduce((sum, at, j) => plus(sum, scaled(at, shares[j])), origin),
      );
      const normal: Triple =
        dimension === 2 ? [along[1], -along[0], 0] : minus(origin, areaVector(origin, along, across));
      const outward = scaled(normal, weights[q] * (axisymmetric ? 2 * Math.PI * place[1] : 1));
      [point.reduce((rest, share) => rest - share, 1), ...point].forEach((hat, k) => {
        own[k].facing = plus(own[k].facing, scaled(outward, hat));
        own[k].area += hat * norm(outward);
      });
    });
  }
  return vertices;
}

/**
 * On the `boundaries`, and zero elsewhere; where two meet, the later has the node. Each vertex is moved along its
 * normal, with the mesh following elastically as in a run; the change of J over the volume swept is its density.
 * `byNodes` is spoiled.
 */
export function normalDensity(
  mesh: Mesh,
  all: readonly Facet[],
  axisymmetric: boolean,
  boundaries: readonly string[],
  byNodes: Float64Array,
): Float64Array {
  const { dimension } = mesh;
  const held = all.filter(({ boundary, sides }) => boundary !== undefined || sides.length === 1);
  const outer = dimension === 3 ? outerFaces(mesh).nodes : [];
  gatherElastically(mesh, byNodes, new Set([...held.flatMap(({ nodes }) => [...nodes]), ...outer]));

  const byName = Map.groupBy(held, ({ boundary }) => boundary);
  const meeting = new Uint8Array(nodeCount(mesh));
  for (const facets of byName.values())
    for (const node of new Set(facets.flatMap(({ nodes }) => [...nodes]))) meeting[node]++;
  const density = new Float64Array(nodeCount(mesh));
  const edges = lattice(dimension - 1, 2).map((node) => [
    node.findIndex(Boolean),
    node.findLastIndex(Boolean),
  ]);
  const offAxis = ({ nodes }: Facet): boolean => !axisymmetric || mesh.nodes[2 * nodes[2] + 1] !== 0;
  for (const name of boundaries) {
    const facets = byName.get(name)?.filter(offAxis) ?? [];
    const vertices = verticesOf(mesh, facets, axisymmetric);
    const regular = new Set<number>();
    for (const [node, { facing, area }] of vertices) {
      density[node] = dot(vectorAt(byNodes, dimension, node), facing) / dot(facing, facing) || 0;
      if (meeting[node] === 1 && norm(facing) > cusp * area) regular.add(node);
    }
    // Moving a junction stretches the next boundary too. That has no density, so its neighbours stand in for it.
    for (let ring = 0; ring < 2; ring++) {
      const known = new Set(regular);
      for (const [node, { neighbours }] of vertices) {
        const beside = known.has(node) ? [] : [...neighbours].filter((other) => known.has(other));
        if (beside.length === 0) continue;
        density[node] = beside.reduce((sum, other) => sum + density[other], 0) / beside.length;
        regular.add(node);
      }
    }
    for (const { nodes } of facets)
      edges.forEach(([a, b], local) => (density[nodes[local]] = (density[nodes[a]] + density[nodes[b]]) / 2));
  }
  return density;
}
