/** The adjoint of a periodic solution, by GMRES on the transposed period map (Zahr 2016, appendix D). */
import { ComputationError } from '../errors.ts';
import { axpy, dot, maxNorm, norm } from '../linalg/vector.ts';
import type { FullModel } from './full-model.ts';
import { Monodromy } from './monodromy.ts';
import { divided, fixedPoint, packed, Period, times } from './period.ts';
import type { Course } from './stepper.ts';
import type { Tape } from './tape.ts';
import type { CourseSlopes, Functionals } from './time-adjoint.ts';

/**
 * The adjoint of a periodic trajectory is that of any other, if its end is weighted by the derivative by its start.
 * `sweep` is that of the functionals. The last sweep is the one that counts, and its slopes are returned.
 */
export function solvePeriodicAdjoint(
  course: Course<FullModel>,
  grid: readonly number[],
  tape: Tape,
  sweep: (byState?: Functionals['byState']) => CourseSlopes[],
  onSweep: () => void,
): CourseSlopes[] {
  const period = new Period(
    course,
    grid,
    Array.from(tape.backward(course, grid), ({ states }) => states).reverse(),
  );
  const { sizes } = period;
  const byStart = ({ state, velocity }: CourseSlopes): Float64Array =>
    packed(state, course.order === 2 ? velocity : undefined, 1 / course.end);
  let defects = sweep().map(byStart);
  const weights = defects.map(({ length }) => new Float64Array(length));
  using monodromy = new Monodromy(period, onSweep);
  const back = (byEnd: Float64Array): Float64Array => times(monodromy.backward(byEnd), sizes);
  for (let round = 0; round < 3; round++) {
    defects.forEach((defect, k) => {
      if (maxNorm(defect) === 0) return;
      // After one plain period, nothing is left on the entries that have no mass.
      const { x, residual } = fixedPoint((given) => back(divided(given, sizes)), back(defect), 1e-9);
      if (!(residual < 1e-4)) throw noAdjoint();
      for (const part of [defect, divided(x, sizes)]) axpy(1, part, weights[k]);
    });
    const slopes = sweep((k, step, stage) => period.byState(step, stage, weights[k]));
    defects = slopes.map((own, k) => byStart(own).map((value, i) => value - weights[k][i]));
    if (defects.some((defect, k) => !(norm(times(defect, sizes)) <= 1e-7 * norm(times(weights[k], sizes)))))
      continue;
    // It is the velocity times the period that is held while the period changes.
    const { velocity } = course.initial;
    if (velocity) for (const own of slopes) own.end -= dot(own.velocity, velocity) / course.end;
    return slopes;
  }
  throw noAdjoint();
}

const noAdjoint = (): ComputationError =>
  new ComputationError(
    'The periodic solution has no gradient: a disturbance of it does not change from one period to the next. ' +
      'Add damping, or a boundary condition that fixes its level.',
  );
