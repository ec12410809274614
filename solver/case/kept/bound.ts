/**
 * A bound on the error of a prediction (Brezzi, Rappaz and Raviart, 1980). With e the dual norm of the residual, b the
 * least singular value of the Jacobian and K its Lipschitz constant, a solution lies within 2 e / (b + sqrt(b^2 - 2 K e)).
 */
import { assembleRows } from '../../discretization/assembly.ts';
import { elementCells } from '../../discretization/cells.ts';
import { sampleTerm } from '../../discretization/samples.ts';
import { rowsOf, matrix } from '../../linalg/dense.ts';
import { symmetricEigen } from '../../linalg/eigen.ts';
import { Arena } from '../../linalg/heap.ts';
import type { Factorization } from '../../linalg/operator.ts';
import { normIn, Span, type Metric } from '../../linalg/span.ts';
import { dot } from '../../linalg/vector.ts';
import { elementCount } from '../../mesh/mesh.ts';
import { lame } from '../../physics/elastic/stress.ts';
import { inUnits } from '../../reduction/kept/learner.ts';
import { randomFrom } from '../../reduction/kept/sampling.ts';
import type { Configuration } from '../../solve/model.ts';
import { add, max, mul, sqrt, type Scalar } from '../../symbolic/scalar.ts';
import { inner } from '../../symbolic/tensor.ts';
import { productKind } from './inner-product.ts';
import type { Predictor } from './predictor.ts';

const mostIterations = 60;
/** Lanczos' method comes at the least singular value from above, and is run until it is far closer than this. */
const safety = 0.95;

/** From the greatest eigenvalue of J^-1 X J^-T X, which is self-adjoint in X. Undefined if that does not settle. */
function leastSingularValue(factors: Factorization, metric: Metric, length: number): number | undefined {
  using span = new Span(length, mostIterations + 1, 0, metric);
  const random = randomFrom(0);
  const projected = matrix(mostIterations, mostIterations);
  span.add(new Float64Array(length).map(() => random() - 0.5));
  for (let size = 1; size < mostIterations; size++) {
    const pulled = metric(rowsOf(span.axes)[size - 1]).slice();
    factors.solveTransposed(pulled);
    const image = metric(pulled).slice();
    factors.solve(image);
    const column = span.add(image);
    column.forEach(
      (value, i) =>
        (projected.values[i * mostIterations + size - 1] = projected.values[(size - 1) * mostIterations + i] =
          value),
    );
    const leading = rowsOf(projected)
      .slice(0, size)
      .flatMap((row) => [...row.subarray(0, size)]);
    const { values, vectors } = symmetricEigen({
      rows: size,
      columns: size,
      values: Float64Array.from(leading),
    });
    const rest = Math.abs((column.at(size) ?? 0) * vectors.values[(size - 1) * size]);
    if (size > Math.min(5, length - 1) && rest < 1e-3 * values[0]) return safety / Math.sqrt(values[0]);
  }
  return undefined;
}

/**
 * Of a St Venant-Kirchhoff solid under dead loads, within a distance. The energy's third derivative is at most 3 c |F|, for
 * the greatest modulus c, and at a point of the quadrature a gradient is at most the norm over the root of its weight.
 */
function lipschitzOf(
  { setting, parts }: Predictor,
  at: Configuration,
): ((distance: number) => number) | undefined {
  const { simulation } = setting;
  const { physics, study, mesh, instances, model } = simulation;
  const { solid } = physics;
  if (
    solid?.law !== 'st-venant-kirchhoff' ||
    study.shape ||
    instances.length > 1 ||
    productKind(simulation) !== 'h1'
  )
    return undefined;
  const [{ discretization }] = instances;
  const { frame, volumeRule, residual } = discretization;
  const onElements = residual
    .filter(({ cells }) => cells.stateCount > 0)
    .reduce((total, { cells }) => total + cells.count, 0);
  if (onElements !== elementCount(mesh) || volumeRule.weights.some((weight) => weight <= 0)) return undefined;

  using arena = new Arena();
  const { place, mapping } = frame;
  const points = volumeRule.points.length;
  const greatest = (
    quantity: (region: string) => Scalar,
    pick: (value: number, weight: number) => number,
  ): number => {
    return Math.max(
      ...mesh.regions.map((region, index) => {
        const cells = elementCells(mesh, (element) => mesh.elementRegion[element] === index);
        const samples = arena.f64(cells.elements.length * points);
        assembleRows(
          [sampleTerm(arena, frame, [quantity(region)], cells, volumeRule.points)],
          model.load(at),
          samples,
        );
        return samples.reduce(
          (most, value, i) => Math.max(most, pick(value, volumeRule.weights[i % points])),
          0,
        );
      }),
    );
  };
  const modulus = (region: string): Scalar => {
    const { young, poisson, thickness } = solid.material(region);
    const { mu, lambda } = lame(young(place.position), poisson(place.position));
    return mul(thickness(place.position), add(mul(2, mu), mul(3, max(lambda, 0))));
  };
  const { gradient } = place.fields.displacement;
  const stretch =
    1 +
    greatest(
      () => sqrt(inner(gradient, gradient)),
      (value) => value,
    );
  const [unit] = parts.units;
  const spike =
    unit *
    greatest(
      () => mapping.volume,
      (volume, weight) => 1 / Math.sqrt(volume * weight),
    );
  const stiffness = greatest(modulus, (value) => value);
  return (distance) => 3 * stiffness * (stretch + spike * distance) * spike * unit ** 2;
}

/** `at` is the prediction in the full model. The bound is relative, as errors are; else it says why there is none. */
export function errorBound(predictor: Predictor, at: Configuration): number | string {
  const { setting, parts } = predictor;
  const { model } = setting.simulation;
  const lipschitz =
    setting.order > 0 ? undefined : model.system.terms.linear ? (): number => 0 : lipschitzOf(predictor, at);
  if (!lipschitz)
    return 'A bound is proved only for steady linear equations, and for a St Venant-Kirchhoff solid of fixed shape under dead loads.';
  const { metric: plain, inverse } = setting.product;
  const metric = inUnits(plain, parts.units);
  const factors = model.factor(at);
  const stability = factors && leastSingularValue(factors, metric, model.unknowns);
  if (!stability) return 'There is no bound here, since the equations are nearly singular.';
  const residual = model.residual(at).map((value, i) => value * parts.units[i]);
  const defect = Math.sqrt(Math.max(0, dot(residual, inverse(residual))));
  const room = stability ** 2 - 2 * defect * lipschitz((2 * defect) / stability);
  const [distance, size] = [(2 * defect) / (stability + Math.sqrt(room)), normIn(metric, at.state)];
  return distance < size
    ? distance / (size - distance)
    : 'The residual is too large here for a bound to be proved. Train with a smaller "tolerance".';
}
