/** 3D cases for the linear solvers, and a way to their matrices. */
import { caseSchema } from '../solver/case/schema.ts';
import { Simulation } from '../solver/case/simulation.ts';
import { Study } from '../solver/case/study.ts';
import { rectangle } from './jobs.ts';

const box = (x, y, z) => rectangle(0, 0, x, y, { extrude: { length: z } });
const sides = (condition) =>
  Object.fromEntries(['top', 'bottom', 'front', 'back'].map((name) => [name, condition]));

export const block = (size, physics = {}, [x, y, z] = [1, 1, 1]) => ({
  geometry: box(x, y, z),
  mesh: { size },
  physics: {
    kind: 'elastic',
    young: 2e11,
    poisson: 0.3,
    ...physics,
    boundaries: {
      ...sides('free'),
      left: 'fixed',
      right: { traction: [0, 1e6, 2e5] },
      ...physics.boundaries,
    },
  },
  outputs: { result: { integral: 'strainEnergy', over: 'body' } },
});

export const heated = (size, physics = {}) => ({
  geometry: box(1, 1, 1),
  mesh: { size },
  physics: {
    kind: 'heat',
    conductivity: 1,
    source: 1,
    boundaries: { ...sides('insulated'), left: { temperature: 0 }, right: { flux: 'y' } },
    ...physics,
  },
  outputs: { result: { integral: 'T', over: 'body' } },
});

/** A square duct with a sharp bend. The Reynolds number is of its width and mean speed; zero for Stokes flow. */
export const bend = (size, reynolds, physics = {}) => ({
  geometry: {
    kind: 'outline',
    extrude: { length: 1 },
    curves: [
      {
        name: 'inlet',
        line: [
          [0, 0],
          [0, 1],
        ],
      },
      {
        name: 'wall',
        line: [
          [0, 1],
          [2, 1],
          [2, 4],
        ],
      },
      {
        name: 'outlet',
        line: [
          [2, 4],
          [3, 4],
        ],
      },
      {
        name: 'wall',
        line: [
          [3, 4],
          [3, 0],
          [0, 0],
        ],
      },
    ],
    regions: [{ name: 'body', at: [0.5, 0.5] }],
  },
  mesh: { size },
  physics: {
    kind: 'incompressible',
    density: 1,
    viscosity: 1 / (reynolds || 1),
    stokes: reynolds === 0,
    boundaries: {
      inlet: { velocity: ['36 * y * (1 - y) * z * (1 - z)', 0, 0] },
      outlet: 'outflow',
      wall: 'wall',
      front: 'wall',
      back: 'wall',
    },
    ...physics,
  },
  outputs: { result: { integral: 'p', over: 'inlet' } },
});

export const solvedBy = (linearSolver, settings) => ({
  ...settings,
  physics: { ...settings.physics, linearSolver },
});

export function simulate(settings) {
  const study = new Study(caseSchema.parse(settings), 'solve', () => {});
  return new Simulation(study, study.startMesh, { origin: study.start, notice: () => {} });
}

export const atRest = ({ model, origin }) => ({ state: new Float64Array(model.unknowns), variables: origin });

/** Of one solve to eight digits, with the Jacobian at the configuration that `where` gives. */
export function countIterations(settings, where = atRest) {
  using simulation = simulate(solvedBy('iterative', settings));
  const { model } = simulation;
  const b = model.residual(atRest(simulation)).slice();
  const factorization = model.factor(where(simulation));
  const before = model.tally.iterations;
  factorization.solve(b, 1, 1e-8);
  return { unknowns: model.unknowns, iterations: model.tally.iterations - before };
}
