/** Quantities at the points of a rule in each cell. */
import { add, mul, type Scalar } from '../symbolic/scalar.ts';
import type { Cells } from './cells.ts';
import type { Component, Frame } from './frame.ts';
import type { Arena } from '../linalg/heap.ts';
import { pointRule } from './quadrature.ts';
import type { Reference } from './simplex.ts';
import { makeTerm, type Term } from './term.ts';

/** Number k of `count` at each point of each cell, in a run that begins at `first`. */
export const sampleComponent = (
  role: Component['role'],
  points: number,
  k: number,
  count: number,
  first = 0,
): Component => ({
  role,
  order: 'pointwise',
  position: (_, point, cell) => first + (cell * points + point) * count + k,
});

/** Its rows are the quantities, by cell, then point, then quantity. */
export function sampleTerm(
  arena: Arena,
  frame: Frame,
  quantities: readonly Scalar[],
  cells: Cells,
  points: readonly Reference[],
): Term {
  const form = add(
    ...quantities.map((quantity, k) =>
      mul(quantity, frame.value(sampleComponent('test', points.length, k, quantities.length))),
    ),
  );
  return makeTerm(arena, frame, form, cells, pointRule(points));
}
