/** The goals of a design run as the user sees them. */
import type { GoalFormulas } from '../case/goals.ts';
import { InputError } from '../errors.ts';
import { norm } from '../linalg/vector.ts';
import type { Point } from '../optimization/problem.ts';
import type { ConstraintState } from './protocol.ts';
import type { Assessment } from './run.ts';

type Goals = Pick<GoalFormulas, 'sign' | 'labels' | 'constraints'>;

const reversed = { '<=': '>=', '>=': '<=', '==': '==' } as const;

/** `values` are as the optimizer sees them, but with true maxima. `sides` has the two of each constraint. */
export function assessment(
  goals: Goals,
  [objective, ...constraints]: Float64Array,
  sides: Float64Array,
  magnitudes: readonly number[],
): Omit<Assessment, 'outputs' | 'variables'> {
  const states = goals.constraints.map(({ relation, constantSides: [turned] }, i): ConstraintState => ({
    text: goals.labels[i + 1].text,
    value: sides[2 * i + Number(turned)],
    relation: turned ? reversed[relation] : relation,
    bound: sides[2 * i + Number(!turned)],
    violation: (relation === '==' ? Math.abs(constraints[i]) : constraints[i]) / magnitudes[i],
  }));
  return {
    objective: goals.sign * objective,
    violation: Math.max(0, ...states.map(({ violation }) => violation)),
    ...(states.length > 0 && { constraints: states }),
  };
}

export function checkFinite({ labels }: Goals, { values }: Point): void {
  const goal = values.findIndex((value) => !Number.isFinite(value));
  if (goal >= 0)
    throw new InputError('This is not a finite number for the starting design.', labels[goal].path);
}

/** The bound that each constraint states; where that is zero or nearly, what the design can make of its sides. */
export function constraintMagnitudes(
  { goals, spans }: { goals: Goals; spans: Float64Array },
  sides: Float64Array,
  start: Point,
): number[] {
  return goals.constraints.map(({ constantSides }, i) => {
    const sizes = [0, 1].map((side) => Math.abs(sides[2 * i + side]));
    const reach = norm(start.gradients()[i + 1].map((slope, j) => slope * spans[j]));
    const bound = constantSides.includes(true) ? sizes[constantSides.indexOf(true)] : Math.max(...sizes);
    return (bound > 0 ? Math.max(bound, 1e-4 * reach) : Math.max(...sizes, 1e-2 * reach)) || 1;
  });
}
