/** Gives the `match` outputs of a simulation their targets. */
import { shapeEvaluator } from '../discretization/simplex.ts';
import { ComputationError } from '../errors.ts';
import type { Configuration } from '../solve/model.ts';
import { rest, solveCold, solveNear, type Reporter } from './cold-start.ts';
import type { Simulation } from './simulation.ts';
import { targetParameters } from './target-shape.ts';

/** Gives parameters other values, at every operating point, while `work` runs. `variables` takes the varied ones. */
function withParameters(
  { instances, model }: Simulation,
  given: ReadonlyMap<string, number>,
  variables: Float64Array,
  work: () => void,
): void {
  const all = instances.flatMap(({ point }) => point.parameters.all);
  const before = all.map(({ value }) => value);
  for (const parameter of all) {
    const value = given.get(parameter.name);
    if (value === undefined) continue;
    if (parameter.variable === undefined) parameter.value = value;
    else variables[parameter.variable] = value;
  }
  model.forget();
  try {
    work();
  } finally {
    all.forEach((parameter, i) => (parameter.value = before[i]));
  }
}

/** `solved` is a solution to start from. A target shape is solved on the same mesh, moved to that shape. */
export function aimMatches(simulation: Simulation, solved: Configuration, reporter: Reporter): void {
  const { study, mesh, origin } = simulation;
  const flows = new Map<string, Configuration>();
  const flowAt = (
    variables: Float64Array,
    parameters: ReadonlyMap<string, number>,
    name: string,
  ): Configuration => {
    const key = [...variables, ...parameters].join();
    // Other parameters may be far away, where a warm start could end on another branch.
    const isFar = parameters.size > 0 && simulation.model.design.admits(variables);
    const flow =
      flows.get(key) ??
      (isFar
        ? solveCold(simulation, reporter, rest(simulation, variables))
        : solveNear(simulation, solved, variables, reporter, 'Solving the target'));
    if (!flow) {
      const remedy = origin.some((value, i) => value !== study.written[i])
        ? 'Set "remesh" to false.'
        : 'Choose a target nearer to the starting shape.';
      throw new ComputationError(`The target of "${name}" could not be solved on this mesh. ${remedy}`);
    }
    flows.set(key, flow);
    return flow;
  };

  study.outputs.points[0].measures.forEach(({ name, settings }, row) => {
    const target = study.targets.get(name);
    if (target instanceof Float64Array) {
      const parameters = targetParameters(study.case, 'of' in settings ? settings.of : {}, target.length);
      const variables = study.written.slice();
      variables.set(target);
      withParameters(simulation, parameters, variables, () =>
        simulation.each(flowAt(variables, parameters, name), ({ sums }, values) =>
          sums[row].match?.aimAt(values),
        ),
      );
    } else if (target) {
      for (const { sums } of simulation.instances) {
        const { match, facets = [] } = sums[row];
        match?.aimAlong((cell, point) => {
          const { index } = facets[cell];
          const shares = shapeEvaluator(1, 2, 0)(point);
          return target(
            mesh.facetCurve[index],
            shares.reduce((s, share, j) => s + share * mesh.facetParameter[3 * index + j], 0),
          );
        });
      }
    }
  });
  if (study.targets.size > 0) simulation.model.forget();
}
