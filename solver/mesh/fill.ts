import { InputError } from '../errors.ts';
import { NONE } from '../geometry/outline.ts';
import { formatLength } from '../geometry/point.ts';
import type { DividedBoundary, FixedEdge } from './boundary-edges.ts';
import { triangulateBoundary } from './constrained.ts';
import { MOST_ELEMENTS, type ElementCost } from './cost.ts';
import { advanceFront } from './front.ts';
import type { Sizes } from './size-field.ts';
import { smooth } from './smoothing.ts';
import { FRAME, type Triangulation } from './triangulation.ts';

/** Fills the regions between fixed edges with well-shaped triangles, unless some edges are `tangled`. */
export function fillBoundary<Edge extends FixedEdge>(
  boundary: DividedBoundary<Edge>,
  sizes: Sizes,
  cost: ElementCost,
  refine: number,
): { triangulation: Triangulation; tangled: Edge[] } {
  const { triangulation, tangled } = triangulateBoundary(boundary, 0.6 * cost.estimate(refine));
  if (tangled.length > 0) return { triangulation, tangled };
  const firstFree = triangulation.vertexCount;
  if (!advanceFront(triangulation, sizes, 1.25 * MOST_ELEMENTS)) {
    throw new InputError(
      `The details of this outline need more than ${MOST_ELEMENTS.toLocaleString('en')} elements. Use larger sizes, a "refine" below ${formatLength(refine)}, or a simpler outline.`,
      ['mesh'],
    );
  }
  for (const { piece, start, end } of boundary.edges) {
    if (piece.left !== NONE && piece.right !== NONE) continue;
    triangulation.outer[FRAME + start] = triangulation.outer[FRAME + end] = 1;
  }
  smooth(triangulation, firstFree);
  return { triangulation, tangled };
}
