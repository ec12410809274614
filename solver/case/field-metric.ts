/** The inner product of the design variables in which a gradient is as smooth as the fields are meant to be. */
import { assembleMatrix } from '../discretization/assembly.ts';
import { elementCells } from '../discretization/cells.ts';
import type { Discretization } from '../discretization/discretization.ts';
import { sparseLayout } from '../discretization/pattern.ts';
import { simplexRule } from '../discretization/quadrature.ts';
import { makeTerm } from '../discretization/term.ts';
import { elementVolumes } from '../discretization/volumes.ts';
import { ComputationError } from '../errors.ts';
import type { Arena } from '../linalg/heap.ts';
import type { Factorization } from '../linalg/operator.ts';
import { SparseDirect } from '../linalg/sparse-direct.ts';
import { scale } from '../linalg/vector.ts';
import type { InverseMetric } from '../optimization/limited-memory.ts';
import { add, mul } from '../symbolic/scalar.ts';
import { dot } from '../symbolic/tensor.ts';
import type { DesignField } from './design-fields.ts';
import { covers } from './field-basis.ts';
import type { Simulation } from './simulation.ts';
import { designOf } from './study.ts';
import { weightsOf } from './tikhonov.ts';

/** Of the matrix of a z^2 + b |grad z|^2 over the regions of a nodal field. */
function factorOperator(
  arena: Arena,
  { frame, mesh }: Discretization,
  values: Float64Array,
  { basis, settings }: DesignField,
  [a, b]: readonly number[],
): Factorization {
  const { order, count } = basis;
  const nodal = Int32Array.from(basis.stencils(mesh), (stencil) => stencil[0]?.[0] ?? 0);
  const [trial, test] = (['state', 'test'] as const).map((role) =>
    frame.mapping.field([frame.slots({ role, order, nodal, position: frame.space.lookUp(nodal) })]),
  );
  const density = add(
    mul(a, trial.value[0], test.value[0]),
    mul(b, dot(trial.gradient[0], test.gradient[0])),
  );
  const cells = elementCells(mesh, (element) => covers(mesh, settings.over, element));
  const rule = simplexRule(mesh.dimension, 2 * order + 1);
  const layout = sparseLayout(
    arena,
    [makeTerm(arena, frame, mul(density, frame.mapping.volume), cells, rule)],
    count,
  );
  const matrix = { pattern: layout.pattern, values: arena.f64(layout.pattern.columns.length) };
  assembleMatrix(layout, values, matrix.values);
  const factors = arena.own(new SparseDirect(matrix, undefined, true)).factor();
  if (factors) return factors;
  throw new ComputationError('The mesh has elements of no size, on which a design field has no norm.');
}

/**
 * That of a nodal field is its Tikhonov term, so that the steps of an optimizer do not depend on the mesh. For any
 * other variable, and a field with no weights, a change by its span counts as much as an objective of this `size`.
 */
export function inverseMetric(arena: Arena, simulation: Simulation, size: number): InverseMetric {
  const { study, model, mesh } = simulation;
  const { spans } = designOf(study);
  const [{ discretization, point }] = simulation.instances;
  const at = { state: new Float64Array(model.unknowns), variables: study.start };
  const [values] = simulation.each(at, (_, own) => arena.copyF64(own));
  const volumes = elementVolumes(discretization, values);
  const { time } = study.case;
  const end = time ? point.parameters.evaluate(time.end, ['time', 'end']) : 1;

  const nodal = study.fields.all.filter(({ settings }) => settings.basis === 'nodes');
  const blocks = nodal.flatMap((field) => {
    const { name, settings, times, basis } = field;
    const first = (study.shape?.count ?? 0) + field.first;
    const volume = volumes.reduce((total, own, i) => total + (covers(mesh, settings.over, i) ? own : 0), 0);
    const [a, b] = weightsOf(study.case, name, point.parameters);
    const weights = [a + b / volume ** (2 / mesh.dimension) || size / (spans[first] ** 2 * volume * end), b];
    const factors = factorOperator(arena, discretization, values, field, weights);
    return times.map((own, k) => {
      const duration = times.length > 1 ? ((times[k + 1] ?? own) - (times[k - 1] ?? own)) / 2 : end;
      return { from: first + k * basis.count, to: first + (k + 1) * basis.count, factors, duration };
    });
  });
  const diagonal = spans.map((span) => span ** 2 / size);
  for (const { from, to } of blocks) diagonal.fill(1, from, to);

  return (gradient) => {
    for (let i = 0; i < gradient.length; i++) gradient[i] *= diagonal[i];
    for (const { from, to, factors, duration } of blocks) {
      factors.solve(gradient.subarray(from, to));
      scale(1 / duration, gradient.subarray(from, to));
    }
  };
}
