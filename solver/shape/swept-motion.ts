/** The motion of a swept body whose outline changes: every layer moves as the section does. */
import { findFacets } from '../discretization/cells.ts';
import type { Arena } from '../linalg/heap.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { sectionNodes, sectionOf } from '../mesh/section.ts';
import type { Sweep } from '../mesh/sweep.ts';
import type { NodeMotion, Shape } from './shape.ts';

/** `shape` moves the outline, and `origin` is the design that `body` was made for. */
export function sweptMotion(
  arena: Arena,
  body: Mesh,
  sweep: Sweep,
  shape: Shape,
  origin: Float64Array,
): NodeMotion {
  const section = sectionOf(body, sweep);
  const plane = shape.motion(arena, section, findFacets(section), origin);
  const sources = sectionNodes(body, section, sweep);
  // Each coordinate of the body follows one of the section, by a factor.
  const rows = new Int32Array(body.nodes.length).map(
    (_, row) => 2 * sources[Math.floor(row / 3)] + Math.min(1, row % 3),
  );
  const factors = body.nodes.map((value, row) => {
    if (row % 3 === 0 || sweep.kind === 'extrude') return row % 3 === 2 ? 0 : 1;
    return value === 0 ? 0 : value / section.nodes[rows[row]];
  });
  const moved = arena.f64(section.nodes.length);
  const rates = arena.f64(section.nodes.length * shape.count);
  return {
    linear: plane.linear,
    positions(variables, target) {
      plane.positions(variables, moved);
      for (let row = 0; row < rows.length; row++)
        target[row] = body.nodes[row] + factors[row] * (moved[rows[row]] - section.nodes[rows[row]]);
    },
    derivatives(variables, target, stride) {
      const { count } = shape;
      plane.derivatives(variables, rates, count);
      for (let row = 0; row < rows.length; row++)
        for (let j = 0; j < count; j++)
          target[row * stride + j] = factors[row] * rates[rows[row] * count + j];
    },
  };
}
