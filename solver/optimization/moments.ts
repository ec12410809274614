/** Goals made of means and standard deviations over the nodes of a quadrature, with their derivatives. */
import { matrix, rowsOf, type Matrix } from '../linalg/dense.ts';
import { axpy } from '../linalg/vector.ts';
import type { Point } from './problem.ts';
import type { Rule } from './sparse-grid.ts';

export interface Statistic {
  readonly kind: 'mean' | 'deviation';
  /** Among the values of a node. */
  readonly row: number;
}

/** How the goals follow from the values at the nodes. */
export interface Blend {
  /** The node of the nominal parameters. It may have more values than the others, and need not be in any rule. */
  readonly nominal: string;
  readonly statistics: readonly Statistic[];
  readonly spans: Float64Array;
  /** The goals, and the derivatives of each by these inputs: the nominal values, then the statistics. */
  goals(inputs: readonly number[]): { values: Float64Array; partials: Float64Array[] };
}

export type ValuesAt = (node: string) => ArrayLike<number>;

/** A smaller deviation than this share of the mean is no measure of what matters. */
const leastSpread = 1e-3;
const rounding = 1e-14;

export function integral(rule: Rule, integrand: (node: string) => number): number {
  let sum = 0;
  for (const [node, weight] of rule) sum += weight * integrand(node);
  return sum;
}

/** `scale` is what their errors are measured against. Negative weights can make a variance negative; it counts as zero. */
export function momentsOf(
  rule: Rule,
  at: ValuesAt,
  row: number,
): Record<Statistic['kind'] | 'scale', number> {
  const mean = integral(rule, (node) => at(node)[row]);
  const root = Math.sqrt(
    Math.max(
      0,
      integral(rule, (node) => (at(node)[row] - mean) ** 2),
    ),
  );
  const deviation = root <= rounding * Math.abs(mean) ? 0 : root;
  return { mean, deviation, scale: Math.max(deviation, leastSpread * Math.abs(mean), 1e-150) };
}

/** Gives the most that a surplus of this rule adds to one of the statistics, as a share of its scale. */
export function surplusShare(
  rule: Rule,
  at: ValuesAt,
  statistics: readonly Statistic[],
): (surplus: Rule) => number {
  const integrands = statistics.map(({ kind, row }) => {
    const { mean, scale } = momentsOf(rule, at, row);
    const score = (node: string): number => (at(node)[row] - mean) / scale;
    return kind === 'mean' ? score : (node: string): number => score(node) ** 2 / 2;
  });
  return (surplus) => Math.max(0, ...integrands.map((integrand) => Math.abs(integral(surplus, integrand))));
}

/** The goals, and for each node the derivatives of their sum with some multipliers by its values. */
function composed(
  blend: Blend,
  rule: Rule,
  at: ValuesAt,
): { values: Float64Array; scale: number; slopes(node: string, multipliers: readonly number[]): number[] } {
  const own = Array.from(at(blend.nominal));
  const moments = blend.statistics.map(({ row }) => momentsOf(rule, at, row));
  const { values, partials } = blend.goals([
    ...own,
    ...blend.statistics.map(({ kind }, i) => moments[i][kind]),
  ]);
  const slopes = (node: string, multipliers: readonly number[]): number[] => {
    const by = (input: number): number =>
      multipliers.reduce((sum, weight, goal) => sum + (weight && weight * partials[goal][input]), 0);
    const result = Array.from(at(node), (_, row) => (node === blend.nominal ? by(row) : 0));
    blend.statistics.forEach(({ kind, row }, i) => {
      const { mean, deviation } = moments[i];
      const share = kind === 'mean' ? 1 : deviation && (at(node)[row] - mean) / deviation;
      result[row] += by(own.length + i) * (rule.get(node) ?? 0) * share;
    });
    return result;
  };
  const scale = moments.reduce((sum, each, i) => sum + each.scale * Math.abs(partials[0][own.length + i]), 0);
  return { values, scale, slopes };
}

/** What the objective would change by if every statistic were off by its scale. */
export function objectiveScale(blend: Blend, rule: Rule, at: ValuesAt): number {
  return composed(blend, rule, at).scale;
}

/** `points` are those of one design at the nominal node and at the rule's. */
export function blended(blend: Blend, rule: Rule, points: ReadonlyMap<string, Point>): Point {
  const [{ variables, curvature }] = points.values();
  const centre = composed(blend, rule, (node) => points.get(node)?.values ?? []);
  const gradientOf = ({ slopes }: typeof centre, multipliers: readonly number[]): Float64Array => {
    const total = new Float64Array(variables.length);
    for (const [node, point] of points)
      slopes(node, multipliers).forEach((slope, row) => slope && axpy(slope, point.gradients()[row], total));
    return total;
  };
  const hessianOf = (multipliers: readonly number[]): Matrix => {
    const hessian = matrix(variables.length, variables.length);
    for (const [node, point] of points) {
      const own = point.curvature?.(centre.slopes(node, multipliers));
      if (own) axpy(1, own.values, hessian.values);
    }
    // The goals bend in the nodes' values too. They cost nothing, so differences of their slopes serve.
    rowsOf(hessian).forEach((row, j) => {
      for (const step of [1e-6 * blend.spans[j], -1e-6 * blend.spans[j]]) {
        const moved = new Map(
          points
            .entries()
            .map(([node, point]) => [
              node,
              point.values.map((value, k) => value + step * point.gradients()[k][j]),
            ]),
        );
        axpy(
          0.5 / step,
          gradientOf(
            composed(blend, rule, (node) => moved.get(node) ?? []),
            multipliers,
          ),
          row,
        );
      }
    });
    return hessian;
  };
  const goals = [...centre.values.keys()];
  let gradients: Float64Array[] | undefined;
  return {
    variables,
    values: centre.values,
    gradients: () =>
      (gradients ??= goals.map((goal) =>
        gradientOf(
          centre,
          goals.map((k) => Number(k === goal)),
        ),
      )),
    curvature: curvature && hessianOf,
  };
}
