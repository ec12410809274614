/**
 * The error of an output, estimated by the residual of the solution in the elements of the next order, weighted by
 * the adjoint there (Becker and Rannacher 2001; Fidkowski and Darmofal 2011), and the mesh that it calls for.
 */
import { ComputationError, InputError } from '../errors.ts';
import { dot } from '../linalg/vector.ts';
import { elementCount, type Mesh } from '../mesh/mesh.ts';
import { refineElements } from '../mesh/refinement.ts';
import { solveAdjoints } from '../solve/adjoint.ts';
import type { Configuration } from '../solve/model.ts';
import { unknownName } from '../suggest.ts';
import { GoalFormulas } from './goals.ts';
import { Simulation } from './simulation.ts';
import type { Study } from './study.ts';

export interface ErrorEstimate {
  /** What the output would gain on a perfect mesh. */
  readonly error: number;
  /** The size of each element's part in it. */
  readonly shares: Float64Array;
}

/** The elements that hold this much of the error are split, but no more than that share of all. */
const marking = { error: 0.7, elements: 0.15 };
const path = ['mesh', 'adapt', 'output'];

/** The output that the mesh is to be adapted to, as a goal. Undefined if the case does not ask for that. */
export function adaptationGoal({ case: settings, outputs }: Study): GoalFormulas | undefined {
  const name = settings.mesh?.adapt?.output;
  if (name === undefined) return undefined;
  if (settings.physics.kind !== 'compressible') {
    throw new InputError('Only the mesh of a compressible flow can be adapted. Use "refine" or "sizeOn".', [
      'mesh',
      'adapt',
    ]);
  }
  if (!outputs.names.includes(name)) throw new InputError(unknownName('output', name, outputs.names), path);
  const goals = new GoalFormulas({ minimize: name }, outputs, false);
  if (
    outputs.points.some(({ measures }) =>
      measures.some((each) => 'match' in each.settings && goals.used.has(each.symbol)),
    )
  ) {
    throw new InputError('A mesh cannot be adapted to a "match". Name another output, such as cl.', path);
  }
  return goals;
}

export function estimateError(simulation: Simulation, at: Configuration, goals: GoalFormulas): ErrorEstimate {
  const { study, mesh, origin, physics } = simulation;
  using richer = new Simulation(study, mesh, {
    origin,
    notice: () => {},
    goals,
    order: (physics.order ?? 0) + 1,
  });
  const { model } = richer;
  const same = richer.interpolate(simulation, at);
  richer.calibrate(same, 80);
  const [adjoint] =
    solveAdjoints(model, same, richer.goals(goals)(model.sums(same), at.variables), undefined, 1e-3)
      ?.adjoints ?? [];
  if (!adjoint)
    throw new ComputationError(
      'The error could not be estimated: the adjoint has no solution. Remove "adapt".',
    );
  const [rich, own] = [richer.measure(same), simulation.measure(at)].map(
    (inputs) => goals.evaluate('values', inputs)[0],
  );

  const residual = model.residual(same);
  const size = model.layout.blockSize ?? 1;
  const shares = new Float64Array(elementCount(mesh));
  for (let block = 0; block < model.unknowns / size; block++) {
    const [start, end] = [block * size, (block + 1) * size];
    shares[block % shares.length] += Math.abs(
      dot(adjoint.subarray(start, end), residual.subarray(start, end)),
    );
  }
  return { error: rich - own - dot(adjoint, residual), shares };
}

export function refinedMesh(mesh: Mesh, { shares }: ErrorEstimate): Mesh {
  let left = marking.error * shares.reduce((total, share) => total + share);
  const worst = [...shares.keys()]
    .sort((a, b) => shares[b] - shares[a])
    .slice(0, Math.ceil(marking.elements * shares.length));
  return refineElements(
    mesh,
    worst.filter((element) => (left -= shares[element]) + shares[element] > 0),
  );
}
