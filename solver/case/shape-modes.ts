/** The motion of a case's mesh, small enough to send to the window. */
import { findFacets } from '../discretization/cells.ts';
import { range } from '../discretization/simplex.ts';
import { InputError } from '../errors.ts';
import { Arena } from '../linalg/heap.ts';
import { nodeCount } from '../mesh/mesh.ts';
import { edgeEnds } from '../mesh/moving.ts';
import type { Meshed } from './check.ts';
import type { ShapeModes } from './findings.ts';
import type { Case } from './schema.ts';
import { startingShape } from './start.ts';

const mostValues = 2 ** 24;

/** Most nodes of a body lie on straight inner edges. Leaving those out saves most of the size, and loses nothing. */
export function shapeModes(settings: Case, { geometry, startMesh: mesh }: Meshed): ShapeModes {
  const { shape } = geometry;
  if (!shape) throw new InputError('The design has no shape. Add one.', ['design', 'shape']);
  const [{ dimension, vertexCount }, { count }] = [mesh, shape];
  using arena = new Arena();
  const start = startingShape(settings) ?? new Float64Array(count);
  const all = arena.f64(mesh.nodes.length * count);
  shape.motion(arena, mesh, findFacets(mesh), start).derivatives(start, all, count);

  const [ends, width] = [edgeEnds(mesh), dimension * count];
  function hasOwnMotion(node: number): boolean {
    const edge = 2 * (node - vertexCount);
    for (let j = 0; j < width; j++) {
      const followed = edge < 0 ? 0 : (all[ends[edge] * width + j] + all[ends[edge + 1] * width + j]) / 2;
      if (Math.abs(all[node * width + j] - followed) > 1e-12) return true;
    }
    return false;
  }
  const nodes = Int32Array.from(range(nodeCount(mesh)).filter(hasOwnMotion));
  if (nodes.length * width > mostValues)
    throw new InputError('The mesh is too fine to preview so many variables. Coarsen it for the preview.');

  const within = (bound: number, large: number): number => (Number.isFinite(bound) ? bound : large);
  const size = mesh.nodes.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  return {
    nodes,
    modes: range(count).map((j) =>
      new Float32Array(dimension * nodes.length).map(
        (_, i) => all[nodes[Math.floor(i / dimension)] * width + (i % dimension) * count + j],
      ),
    ),
    start: [...start],
    ranges: range(count).map((j) => [
      within(shape.lower[j], start[j] - shape.spans[j]),
      within(shape.upper[j], start[j] + shape.spans[j]),
    ]),
    axisRadius: geometry.axisymmetric ? 1e-13 * size : undefined,
  };
}
