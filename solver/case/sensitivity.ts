/** The derivative of a goal by the outward normal motion of the boundaries, from its adjoint. */
import { findFacets } from '../discretization/cells.ts';
import { pullBack, type WeightedTerms } from '../discretization/pull-back.ts';
import { ComputationError } from '../errors.ts';
import { axpy } from '../linalg/vector.ts';
import { normalDensity } from '../shape/normal-density.ts';
import { solveAdjoints } from '../solve/adjoint.ts';
import type { Configuration } from '../solve/model.ts';
import { symmetries } from './geometry.ts';
import type { GoalFormulas } from './goals.ts';
import type { Instance } from './instance.ts';
import type { Simulation } from './simulation.ts';

/** The total derivative of weighted rows by the coordinates. Unless `prescribes`, the supports stand still. */
function byCoordinates(
  { discretization }: Instance,
  groups: WeightedTerms[],
  values: Float64Array,
  prescribes: boolean,
): Float64Array {
  const { space, prescribed } = discretization;
  const slopes = new Float64Array(values.length);
  for (const group of groups) {
    pullBack(group, values, 'design', slopes);
    if (prescribes) pullBack(group, values, 'state', slopes);
  }
  const multipliers = slopes.slice(space.unknowns, space.coordinateStart);
  pullBack({ terms: prescribed, multipliers }, values, 'design', slopes);
  return slopes.subarray(space.coordinateStart, space.parameterStart);
}

/** At each node, with the user's sign. The simulation must be `movable`, for these goals. */
export function shapeSensitivity(
  simulation: Simulation,
  at: Configuration,
  formulas: GoalFormulas,
): Float64Array {
  const { model, mesh, study, frequencies, instances, designMap } = simulation;
  const goals = simulation.goals(formulas)(model.sums(at), at.variables);
  const [adjoint] = solveAdjoints(model, at, goals, undefined, undefined)?.adjoints ?? [];
  if (!adjoint) throw new ComputationError('The adjoint has no solution at this design. Choose another.');

  const total = new Float64Array(mesh.nodes.length);
  let first = 0;
  simulation.each(at, (instance, values, i) => {
    const { equations, sums, sumCount, unknowns } = instance.terms;
    const groups = [
      { terms: sums, multipliers: goals.bySums.values.subarray(i * sumCount, (i + 1) * sumCount) },
      { terms: equations, multipliers: adjoint.subarray(first, (first += unknowns)).map((value) => -value) },
    ];
    axpy(formulas.sign, byCoordinates(instance, groups, values, true), total);
  });
  if (frequencies) {
    const partials = formulas.evaluate('partials', simulation.measure(at));
    const modes = instances.flatMap(({ sums, point }) => [
      ...sums.map(({ mode }) => mode),
      ...point.parameters.all.map(() => undefined),
    ]);
    modes.forEach((mode, input) => {
      if (mode === undefined || partials[input] === 0) return;
      const { groups, values } = frequencies.stationary(at.variables, mode);
      axpy(formulas.sign * partials[input], byCoordinates(instances[0], groups, values, false), total);
    });
  }
  if (!total.every(Number.isFinite))
    throw new ComputationError('This output has no derivative at this design. Check its expression.');
  const moved = { ...mesh, nodes: designMap.nodes(at.variables).slice() };
  const shaped = [...(study.shape?.movedBoundaries ?? [])];
  const others = new Set(mesh.boundaries).difference(new Set([...shaped, ...symmetries(study.case)]));
  return normalDensity(moved, findFacets(moved), study.geometry.axisymmetric, [...others, ...shaped], total);
}
