/** For checking gradients by more variables than could be stepped one at a time. */
import { axpy, dot } from '../linalg/vector.ts';
import type { Point, Problem } from './problem.ts';

const count = 4;

/** The same problem in the lengths of a few random steps from `start`. Those are the same each time. */
export function alongDirections<P extends Point>(
  problem: Problem<P>,
  start: P,
): { problem: Problem; point: Point } {
  let seed = 1;
  // Park and Miller (1988).
  const random = (): number => (seed = (16807 * seed) % 2147483647) / 2147483647;
  // Noise with no mean has so small a slope that rounding would hide it.
  const directions = Array.from({ length: count }, (_, k) =>
    problem.spans.map((span) => span * (2 * random() - k / (count - 1))),
  );
  const seen = (point: P, variables: Float64Array): Point => ({
    variables,
    values: point.values,
    gradients: () =>
      point.gradients().map((gradient) => Float64Array.from(directions, (each) => dot(each, gradient))),
  });
  const evaluate = (lengths: Float64Array): Point | undefined => {
    const variables = start.variables.slice();
    directions.forEach((direction, k) => axpy(lengths[k], direction, variables));
    const point = problem.evaluate(variables, start);
    return point && seen(point, lengths);
  };
  const [lower, upper, spans, origin] = [-Infinity, Infinity, 1, 0].map((value) =>
    new Float64Array(count).fill(value),
  );
  return {
    problem: { lower, upper, spans, constraints: problem.constraints, evaluate },
    point: seen(start, origin),
  };
}
