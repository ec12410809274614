import { Arena } from '../linalg/heap.ts';
import { elementCount } from '../mesh/mesh.ts';
import { mul } from '../symbolic/scalar.ts';
import { assembleRows } from './assembly.ts';
import { elementCells } from './cells.ts';
import type { Discretization } from './discretization.ts';
import { simplexRule } from './quadrature.ts';
import { makeTerm } from './term.ts';

/** The volume of each element, with its nodes where `values` put them. */
export function elementVolumes({ mesh, frame }: Discretization, values: Float64Array): Float64Array {
  using scratch = new Arena();
  const form = mul(
    frame.value({ role: 'test', order: 0, position: (element) => element }),
    frame.mapping.volume,
  );
  const volumes = scratch.f64(elementCount(mesh));
  assembleRows(
    [makeTerm(scratch, frame, form, elementCells(mesh), simplexRule(mesh.dimension, 2))],
    values,
    volumes,
  );
  return volumes.slice();
}
