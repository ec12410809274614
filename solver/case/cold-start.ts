/** The first solve of a simulation, when no nearby solution is known. */
import { assembleRows } from '../discretization/assembly.ts';
import { sideCells } from '../discretization/cells.ts';
import { leftSides } from '../discretization/discretization.ts';
import { integral, sumTarget } from '../discretization/sums/sum.ts';
import { ComputationError, InputError } from '../errors.ts';
import { Arena } from '../linalg/heap.ts';
import { solveByContinuation, type ContinuationResult } from '../solve/continuation.ts';
import type { Configuration } from '../solve/model.ts';
import { newton } from '../solve/newton.ts';
import { abs } from '../symbolic/scalar.ts';
import { dot, length } from '../symbolic/tensor.ts';
import { formatPoint } from './coefficients.ts';
import { nodePosition } from './conditions.ts';
import { Simulation } from './simulation.ts';

export interface Reporter {
  progress(message: string, residual?: number): void;
  notice(message: string): void;
}

/** A nonlinear model larger than this starts from the solution on a coarser mesh. */
const sequencingUnknowns = 15_000;
const coarsening = 2.5;

/** With no outlet, what the given velocities carry in must equal what they carry out. */
function checkClosedBodies(simulation: Simulation, at: Configuration, reporter: Reporter): void {
  const { discretization, mesh, physics } = simulation;
  const field = physics.equations.momentum?.field;
  if (field === undefined) return;
  for (const { pin, facets } of simulation.floating) {
    using scratch = new Arena();
    const { fields, normal } = discretization.frame.place;
    const outflow = dot(fields[field].value, normal);
    const cells = sideCells(leftSides(facets.filter(({ sides }) => sides.length === 1)));
    const terms = [outflow, abs(outflow), length(fields[field].value)].flatMap(
      (density, row) => integral(sumTarget(discretization, row), () => density, cells).terms,
    );
    const totals = scratch.f64(3);
    assembleRows(terms, simulation.model.load(at), totals);
    const [net, gross, speed] = totals;
    const place = formatPoint(nodePosition(mesh, pin));
    if (Math.abs(net) > 0.05 * gross + 1e-3 * speed) {
      throw new InputError(
        `The given velocities carry ${Math.abs(net).toPrecision(4)} more ${net > 0 ? 'out of' : 'into'} the fluid ` +
          `around ${place} than back, and it has no outlet. Make one boundary an "outflow" or a "pressure".`,
        ['physics', 'boundaries'],
      );
    }
    reporter.notice(`No boundary sets the level of the pressure, so it is taken as zero at ${place}.`);
  }
}

function coarseGuess(simulation: Simulation, reporter: Reporter): Configuration | undefined {
  const { study, origin, model, physics } = simulation;
  if (physics.linear || model.unknowns < sequencingUnknowns) return undefined;
  const mesh = study.mesh(origin, coarsening);
  if (2 * mesh.elements.length > simulation.mesh.elements.length) return undefined;
  using coarse = new Simulation(study, mesh, { origin, notice: () => {}, bare: true });
  const result = solveFrom(
    coarse,
    coarseGuess(coarse, reporter),
    reporter,
    'Solving on a coarser mesh',
    1e-3,
  );
  // Short of the full nonlinearity, the coarse solution is still a better guess than none.
  return result.reached > 0 ? simulation.interpolate(coarse, result) : undefined;
}

const rest = ({ model, origin }: Simulation): Configuration => ({
  state: new Float64Array(model.unknowns),
  variables: origin,
});

function solveFrom(
  simulation: Simulation,
  guess: Configuration | undefined,
  reporter: Reporter,
  activity: string,
  tolerance?: number,
): ContinuationResult {
  const { model, physics } = simulation;
  const start = guess ?? rest(simulation);
  const monitor = (correction: number, strength = 1): void => {
    const stage = strength < 1 ? ` at ${Number((100 * strength).toPrecision(2))}% of the nonlinearity` : '';
    reporter.progress(activity + stage, correction);
  };
  if (physics.linear) return { ...newton(model, start, { monitor, maxFactorizations: 2 }), reached: 0 };
  return solveByContinuation(model, start, {
    tolerance,
    monitor,
    setStrength: (value) => simulation.setStrength(value),
  });
}

/** Solves at the design that the mesh was made for, or throws the reason why not. */
export function solveCold(simulation: Simulation, reporter: Reporter, guess?: Configuration): Configuration {
  if (!guess) checkClosedBodies(simulation, rest(simulation), reporter);
  const result = solveFrom(simulation, guess ?? coarseGuess(simulation, reporter), reporter, 'Solving');
  if (result.converged) return { state: result.state, variables: result.variables };
  const percent = Number((100 * result.reached).toPrecision(2));
  const extent = result.reached > 0 ? ` beyond ${percent}% of the nonlinear terms` : '';
  throw new ComputationError(`The solve did not converge${extent}. ${simulation.physics.advice}`);
}
