/** Makes a simulation of a new mesh ready for use: solved, adapted if the case asks for it, and with its targets. */
import type { Mesh } from '../mesh/mesh.ts';
import type { Configuration } from '../solve/model.ts';
import { timed } from '../solve/stopwatch.ts';
import { adaptationGoal, estimateError, refinedMesh } from './adaptation.ts';
import { solveCold, type Reporter } from './cold-start.ts';
import { Simulation } from './simulation.ts';
import type { Study } from './study.ts';
import { aimMatches } from './targets.ts';

export interface Solved {
  readonly simulation: Simulation;
  readonly at: Configuration;
}

export interface FirstSolution extends Solved {
  readonly solves: number;
  /** By output, what it would gain on a perfect mesh. */
  readonly errorEstimates?: Record<string, number>;
}

const defaultCycles = 2;

/** `origin` is the design that `mesh` was made for, and `earlier` a solution of it on another mesh. The caller owns the result. */
export function firstSolution(
  study: Study,
  mesh: Mesh,
  origin: Float64Array,
  reporter: Reporter,
  earlier?: Solved,
): FirstSolution {
  const goals = adaptationGoal(study);
  const { output = '', cycles = defaultCycles, tolerance = 0 } = study.case.mesh?.adapt ?? {};
  const simulate = (on: Mesh): Simulation =>
    new Simulation(study, on, { origin, notice: (message) => reporter.notice(message) });
  let simulation = simulate(mesh);
  const solve = (guess?: Configuration): Configuration => {
    reporter.solving?.();
    return timed('solves', () => solveCold(simulation, reporter, guess));
  };
  try {
    let at = solve(earlier && simulation.interpolate(earlier.simulation, earlier.at));
    let [solves, errorEstimates] = [1, undefined as FirstSolution['errorEstimates']];
    while (goals) {
      reporter.progress(`Estimating the error of ${output}`);
      const estimate = timed('adjoints', () => estimateError(simulation, at, goals));
      errorEstimates = { [output]: estimate.error };
      if (solves > cycles || Math.abs(estimate.error) <= tolerance) break;
      {
        const finer = simulate(refinedMesh(simulation.mesh, estimate));
        using coarser = simulation;
        simulation = finer;
        at = finer.interpolate(coarser, at);
      }
      at = solve(at);
      solves++;
    }
    timed('solves', () => aimMatches(simulation, at, reporter));
    return { simulation, at, solves, errorEstimates };
  } catch (error) {
    simulation[Symbol.dispose]();
    throw error;
  }
}
