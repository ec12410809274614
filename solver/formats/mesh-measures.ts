/** The area or volume of a mesh as it is, and with its edges made straight. */
import type { Point } from '../geometry/point.ts';
import { total } from '../mesh/cost.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Measures } from './export-request.ts';
import { edgesOf } from './mesh-writers.ts';
import { momentOf } from './parabolas.ts';
import { combine, nodeAt, sagOf } from './space.ts';
import { bodiesOf, volumeOf } from './surface.ts';

export function meshMeasures(mesh: Mesh): Measures {
  if (mesh.dimension === 1) return { fittingError: 0 };
  if (mesh.dimension === 3) return { fittingError: 0, volume: volumeOf(bodiesOf(mesh)) };
  const { nodes, elements, elementRegion } = mesh;
  const areas = Array.from(elementRegion, (_, element) => {
    const ring = [0, 3, 1, 4, 2, 5, 0].map((local) => 2 * elements[6 * element + local]);
    return momentOf(
      ring.map((at): Point => [nodes[at], nodes[at + 1] - nodes[ring[0] + 1]]),
      0,
    );
  });
  return { fittingError: 0, area: total(areas) };
}

/** The error is the greatest sag of an edge on a boundary. */
export function straightMeasures(mesh: Mesh): Measures {
  const [nodes, onFacets] = [mesh.nodes.slice(), new Set(mesh.facets)];
  let fittingError = 0;
  for (const edge of edgesOf(mesh)) {
    const [start, end, middle] = edge.map((node) => nodeAt(mesh, node));
    nodes.set(combine([start, end], [0.5, 0.5]).slice(0, mesh.dimension), mesh.dimension * edge[2]);
    if (onFacets.has(edge[2])) fittingError = Math.max(fittingError, sagOf(start, middle, end));
  }
  return { ...meshMeasures({ ...mesh, nodes }), fittingError };
}
