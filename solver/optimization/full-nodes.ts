/** The full model at the nodes of a sparse grid: one design, with other values of the uncertain parameters. */
import { matrix, rowsOf } from '../linalg/dense.ts';
import type { FullModel } from '../solve/full-model.ts';
import type { Configuration, Goals } from '../solve/model.ts';
import type { NewtonOptions } from '../solve/newton.ts';
import { solveWarm } from '../solve/warm-start.ts';
import type { Point } from './problem.ts';
import { SolvedPoint } from './solved-point.ts';

/** The model's variables for a design at one node, and the derivative of each leading one by the design's. */
export interface Placement {
  readonly design: Float64Array;
  readonly node: string;
  readonly variables: Float64Array;
  readonly factors: Float64Array;
}

export interface NodeSetup {
  readonly model: FullModel;
  /** The values that are wanted at a node. */
  goalsAt(node: string): Goals;
  /** Makes the stand-ins of maxima those of a node. If it has none yet, they are fitted at `at`. */
  attune(node: string, at?: Configuration): void;
  /** Called before each full solve. */
  readonly onSolve: () => void;
  readonly monitor: NewtonOptions['monitor'];
}

/** A solved node. Its state is always a full one, and its point is in the design's variables. */
export interface Realization extends Configuration {
  readonly placement: Placement;
  readonly point: Point;
  /** The error indicator of a reduced solution; zero for the full model's. */
  readonly error: number;
  /** Present for the full model's. */
  readonly solved?: SolvedPoint;
}

/** How often the way to a node that cannot be solved at once is halved. */
const mostHalvings = 3;

/** A model's point as a function of the design. */
export function inDesign(point: Point, { design, factors }: Placement): Point {
  const { values, curvature } = point;
  let gradients: Float64Array[] | undefined;
  return {
    variables: design,
    values,
    gradients: () =>
      (gradients ??= point.gradients().map((own) => factors.map((factor, i) => factor * own[i]))),
    curvature:
      curvature &&
      ((multipliers): ReturnType<typeof curvature> => {
        const whole = curvature(multipliers);
        const hessian = matrix(design.length, design.length);
        if (!whole) return undefined;
        rowsOf(hessian).forEach((row, i) =>
          factors.forEach(
            (factor, j) => (row[j] = factors[i] * factor * whole.values[i * whole.columns + j]),
          ),
        );
        return hessian;
      }),
  };
}

type Solver = Pick<NodeSetup, 'model' | 'onSolve' | 'monitor'>;

/** Of some solutions, the one whose variables are nearest to these, in units of their scatter. */
export function nearestTo<Solved extends { readonly variables: Float64Array }>(
  variables: Float64Array,
  candidates: readonly Solved[],
): Solved {
  const offsets = candidates.map((each) => variables.map((value, i) => Math.abs(value - each.variables[i])));
  const scatter = variables.map((_, i) => Math.max(...offsets.map((offset) => offset[i])) || 1);
  const distances = offsets.map((offset) =>
    offset.reduce((sum, value, i) => sum + (value / scatter[i]) ** 2, 0),
  );
  return candidates[distances.indexOf(Math.min(...distances))];
}

function continued(
  setup: Solver,
  variables: Float64Array,
  from: Configuration,
  halvings: number,
): Configuration | undefined {
  setup.onSolve();
  const result = solveWarm(
    setup.model,
    { state: from.state, variables },
    { monitor: setup.monitor, solvesAfter: 1 },
  );
  if (result.converged) return { state: result.state, variables };
  if (halvings === 0) return undefined;
  const middle = continued(
    setup,
    variables.map((value, i) => (value + from.variables[i]) / 2),
    from,
    halvings - 1,
  );
  return middle && continued(setup, variables, middle, halvings - 1);
}

/**
 * The solution at these variables: from the guess, or else by continuation from the nearest of some solutions of the
 * same design, or from the first of them, the nominal one.
 */
export function reach(
  setup: Solver,
  variables: Float64Array,
  solved: readonly Configuration[],
  guess?: Configuration,
): Configuration | undefined {
  const starts = new Set(solved.length > 0 ? [nearestTo(variables, solved), solved[0]] : []);
  let at = guess && !starts.has(guess) ? continued(setup, variables, guess, 0) : undefined;
  for (const start of starts) at ??= continued(setup, variables, start, mostHalvings);
  return at;
}

/** Its adjoints are solved at once, while the factorization fits. Undefined if a value or gradient is not finite. */
export function realized(
  setup: NodeSetup,
  placement: Placement,
  state: Float64Array,
  near?: Realization,
): Realization | undefined {
  const { node, variables } = placement;
  setup.attune(node, { state, variables });
  const nearby = near?.placement.node === node ? near.solved : undefined;
  const solved = new SolvedPoint(setup.model, setup.goalsAt(node), { state, variables }, nearby);
  if (!solved.values.every(Number.isFinite) || !solved.differentiate()) return undefined;
  return { state, variables, placement, point: inDesign(solved, placement), error: 0, solved };
}
