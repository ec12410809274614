/** The shape variables that bring an airfoil nearest to another section. */
import { ComputationError } from '../errors.ts';
import type { Airfoil } from '../geometry/airfoil.ts';
import { distance, dot, minus, unit, type Point } from '../geometry/point.ts';
import { greatestAt } from '../geometry/search.ts';
import type { Section } from '../geometry/section.ts';
import { matrix } from '../linalg/dense.ts';
import { symmetricEigen } from '../linalg/eigen.ts';
import { solveQuadratic } from '../optimization/quadratic-program.ts';
import type { BoundaryShape } from './boundary-shape.ts';

export interface ShapeFit {
  readonly variables: Float64Array;
  /** The root mean square and the greatest of the distances that remain. */
  readonly typical: number;
  readonly greatest: number;
}

/** Misfit = slopes . (variables / spans) + offset. */
interface Misfit {
  readonly slopes: Float64Array;
  readonly offset: number;
}

/** Relative to the greatest eigenvalue. It keeps combinations that hardly move the surface from growing large. */
const RIDGE = 1e-11;
const ROUNDS = 8;
/** The nearest point of the target is sought this share of a side before and after the same station. */
const SEARCH = 0.1;

function leastSquares(
  misfits: readonly Misfit[],
  { count, lower, upper, spans }: BoundaryShape,
): Float64Array {
  const [normal, gradient] = [matrix(count, count), new Float64Array(count)];
  for (const { slopes, offset } of misfits) {
    for (let i = 0; i < count; i++) {
      gradient[i] += slopes[i] * offset;
      for (let j = 0; j < count; j++) normal.values[i * count + j] += slopes[i] * slopes[j];
    }
  }
  const { values, vectors } = symmetricEigen(normal);
  const inverseFactor = Array.from(values, (value, j) =>
    spans.map(
      (_, i) => vectors.values[i * count + j] / Math.sqrt(Math.max(0, value) + (RIDGE * values[0] || 1)),
    ),
  );
  const bounds = Array.from(spans, (span, i) => ({
    normal: new Float64Array(count).fill(1, i, i + 1),
    lower: lower[i] / span,
    upper: upper[i] / span,
    slack: 0,
    price: Infinity,
  }));
  const solution = solveQuadratic(inverseFactor, gradient, bounds);
  if (!solution) throw new ComputationError('The shape could not be fitted to its target.');
  return solution.x.map((scaled, i) => {
    const held = solution.multipliers[i] !== 0;
    const value = Math.min(upper[i], Math.max(lower[i], scaled * spans[i]));
    return held ? (value - lower[i] < upper[i] - value ? lower[i] : upper[i]) : value;
  });
}

/**
 * Least squares of the distances from cosine-spaced points of the design to the target, within the bounds, by
 * Gauss-Newton steps. The first pairs the points at equal stations, so that each side finds its own.
 */
export function fitShape(airfoil: Airfoil, shape: BoundaryShape, target: Section): ShapeFit {
  const intervals = Math.max(100, 2 * shape.count);
  const stations = target.cosineParameters(intervals);
  const samples = airfoil.section.cosineParameters(intervals).map((t) => {
    const place = { piece: 0, s: airfoil.fractionAt(t) };
    return { place, start: airfoil.section.surface.point(t), rates: shape.rates(place) };
  });
  const { point, velocity } = target.surface;
  const reach = Math.round(SEARCH * intervals);
  let feet = stations;
  for (let round = 1; ; round++) {
    const misfits = samples.map(({ start, rates }, i): Misfit => {
      const [alongX, alongY] = unit(velocity(feet[i]));
      const normal: Point = [alongY, -alongX];
      return {
        slopes: shape.spans.map((span, j) => span * dot(normal, [rates[j], rates[shape.count + j]])),
        offset: dot(normal, minus(start, point(feet[i]))),
      };
    });
    const variables = leastSquares(misfits, shape);
    const points = samples.map(({ start, place }) => shape.moved(start, place, variables));
    feet = points.map((own, i) =>
      greatestAt(stations.slice(Math.max(0, i - reach), i + reach + 1), (t) => -distance(own, point(t))),
    );
    if (round < ROUNDS) continue;
    const distances = points.map((own, i) => distance(own, point(feet[i])));
    const typical = Math.hypot(...distances) / Math.sqrt(distances.length);
    return { variables, typical, greatest: Math.max(...distances) };
  }
}
