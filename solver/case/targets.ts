/** Gives the `match` outputs of a simulation their targets. */
import { shapeEvaluator } from '../discretization/simplex.ts';
import { ComputationError } from '../errors.ts';
import type { Configuration } from '../solve/model.ts';
import { solveNear, type Reporter } from './cold-start.ts';
import type { Simulation } from './simulation.ts';

/** `solved` is a solution to start from. A target shape is solved on the same mesh, moved to that shape. */
export function aimMatches(simulation: Simulation, solved: Configuration, reporter: Reporter): void {
  const { study, mesh, origin } = simulation;
  const flows = new Map<string, Configuration>();
  const flowAt = (shape: Float64Array, name: string): Configuration => {
    const variables = study.written.slice();
    variables.set(shape);
    const flow =
      flows.get(variables.join()) ?? solveNear(simulation, solved, variables, reporter, 'Solving the target');
    if (!flow) {
      const remedy = origin.some((value, i) => value !== study.written[i])
        ? 'Set "remesh" to false.'
        : 'Choose a target nearer to the starting shape.';
      throw new ComputationError(
        `The flow round the target of "${name}" could not be solved on this mesh. ${remedy}`,
      );
    }
    flows.set(variables.join(), flow);
    return flow;
  };

  study.outputs.points[0].measures.forEach(({ name }, row) => {
    const target = study.targets.get(name);
    if (target instanceof Float64Array) {
      simulation.each(flowAt(target, name), ({ sums }, values) => sums[row].match?.aimAt(values));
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
