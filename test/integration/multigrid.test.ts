import { describe, expect, it } from 'vitest';
import { Arena } from '../../solver/linalg/heap.ts';
import { SparseDirect } from '../../solver/linalg/sparse-direct.ts';
import { multiplySparse } from '../../solver/linalg/sparse.ts';
import { startThreads } from '../../solver/linalg/threads.ts';
import { dot } from '../../solver/linalg/vector.ts';
import { smallBypass } from '../command-line.ts';
import { optimize, rectangle, relative, shell, solve } from '../jobs.ts';
import { atRest, bend, block, countIterations, heated, simulate, solvedBy } from '../multigrid-cases.ts';
import { largestDifference, randomVector } from '../unit/linalg-random.ts';

const solid = { kind: 'elastic', young: 1, poisson: 0.3 };
const energy = { result: { integral: 'strainEnergy', over: 'body' } };
const moving = (speed) => ({ velocity: [speed, 0] });

function layered(size) {
  const settings = block(size, { regions: { body: { young: 2e7 } } });
  const { curves, regions } = settings.geometry;
  curves.push({
    line: [
      [0.5, 0],
      [0.5, 1],
    ],
  });
  regions.push({ name: 'stiff', at: [0.75, 0.5] });
  return settings;
}

describe('multigrid', () => {
  it('is exact for a quadratic temperature', () => {
    expect(solve(solvedBy('iterative', heated(0.25))).outputs.result).toBeCloseTo(7 / 12, 10);
  });

  it.each([
    [
      'a solid held by components',
      block(0.25, { boundaries: { left: 'symmetry', bottom: 'symmetry', back: 'symmetry' } }),
      20,
    ],
    ['a solid of a few elements', block(2), 20],
    ['a stiff part held by a soft one', layered(0.2), 20],
    [
      'a follower pressure',
      block(
        0.4,
        { model: 'neo-hookean', young: 1e3, boundaries: { right: 'free', top: { pressure: 3 } } },
        [4, 1, 1],
      ),
      25,
    ],
    [
      'an axisymmetric solid that slides on a sphere',
      {
        geometry: shell(1, 2),
        mesh: { size: 0.1 },
        physics: {
          ...solid,
          boundaries: { inner: { displacement: ['0.1 * x', 0] }, outer: 'symmetry', axis: 'symmetry' },
        },
        outputs: energy,
      },
      20,
    ],
    ['flow round a bend', bend(0.4, 20), 25],
    [
      'a closed cavity',
      {
        geometry: rectangle(0, 0, 1, 1),
        mesh: { size: 0.05 },
        physics: {
          kind: 'incompressible',
          density: 1,
          viscosity: 0.02,
          boundaries: { left: 'wall', right: 'wall', bottom: 'wall', top: moving('4 * x * (1 - x)') },
        },
        outputs: { result: { integral: 'dissipation', over: 'body' } },
      },
      25,
    ],
  ])('agrees with the factorization on %s', (_, settings, most) => {
    const [direct, iterative] = ['direct', 'iterative'].map((method) => solve(solvedBy(method, settings)));
    expect(direct.multigrid).toBeUndefined();
    expect(relative(iterative.outputs.result, direct.outputs.result)).toBeLessThan(1e-8);
    expect(iterative.multigrid.iterations / iterative.multigrid.solves).toBeLessThan(most);
  });

  it.each([
    ['heat', heated, [0.25, 0.1]],
    [
      'a plane solid',
      (size) => ({
        geometry: rectangle(0, 0, 4, 1),
        mesh: { size },
        physics: {
          ...solid,
          plane: 'strain',
          boundaries: { left: 'fixed', right: { traction: [0, 1] }, top: 'free', bottom: 'free' },
        },
      }),
      [0.13, 0.038],
    ],
  ])('needs few more iterations for %s on a tenfold larger mesh', (_, settings, sizes) => {
    const [small, large] = sizes.map((size) => countIterations(settings(size)));
    expect(large.unknowns).toBeGreaterThan(10 * small.unknowns);
    expect(large.iterations).toBeLessThan(1.5 * small.iterations);
  });

  it('takes a design the same way as the factorization', () => {
    const [direct, iterative] = ['direct', 'iterative'].map((method) =>
      optimize(solvedBy(method, { ...smallBypass(2), mesh: { size: 0.1, remesh: false } }), 'eqp', {
        maxIterations: 2,
      }),
    );
    expect(direct.last.objective).not.toBe(direct.first.objective);
    expect(relative(iterative.last.objective, direct.last.objective)).toBeLessThan(1e-4);
  });

  it.each([3, 13])(
    'solves %i columns of any size, plain and transposed, as the matrix changes',
    (columns) => {
      using simulation = simulate(solvedBy('iterative', bend(0.5, 10)));
      const { model, origin } = simulation;
      const factorization = model.factor(atRest(simulation));
      const sizeOf = (i) => [1, 0, 1e-30][(i % columns) % 3];
      const exact = randomVector(model.unknowns * columns).map((value, i) => value * sizeOf(i));
      for (const speed of [0, 0.01, 1]) {
        const matrix = model.jacobian({
          state: new Float64Array(model.unknowns).fill(speed),
          variables: origin,
        });
        for (const transposed of [true, false]) {
          const b = new Float64Array(exact.length);
          multiplySparse(matrix, exact, b, { columns, transposed });
          factorization[transposed ? 'solveTransposed' : 'solve'](b, columns);
          const [found, wanted] = [b, exact].map((x) => x.map((value, i) => value / (sizeOf(i) || 1)));
          expect(largestDifference(found, wanted)).toBeLessThan(1e-5);
        }
      }
    },
  );

  it('solves a symmetric matrix that is not definite', () => {
    using simulation = simulate(
      solvedBy('iterative', block(0.5, { model: 'st-venant-kirchhoff' }, [6, 1, 1])),
    );
    const { model, origin } = simulation;
    const { nodeOf, componentOf, coordinates } = model.layout.nodes();
    // Shortened far beyond buckling.
    const state = Float64Array.from(nodeOf, (node, i) =>
      componentOf[i] ? 0 : -0.03 * coordinates[3 * node],
    );
    const matrix = model.jacobian({ state, variables: origin });
    using direct = new SparseDirect(matrix, undefined, true);
    const [found, wanted] = [model.factor({ state, variables: origin }), direct.factor()].map(
      (factorization) => {
        const b = randomVector(state.length).map((value) => 1e11 * value);
        factorization.solve(b);
        return b;
      },
    );
    expect(direct.definite).toBe(false);
    expect(largestDifference(found, wanted)).toBeLessThan(1e-6 * Math.max(...wanted));
  });

  it('preconditions symmetrically', () => {
    using simulation = simulate(solvedBy('iterative', block(0.25)));
    const { model } = simulation;
    const factorization = model.factor(atRest(simulation));
    const [x, y] = [1, 2].map((seed) => randomVector(model.unknowns, seed));
    const [mx, my] = [x.slice(), y.slice()];
    for (const vector of [mx, my]) factorization.precondition(vector);
    expect(Math.abs(dot(x, my) - dot(y, mx))).toBeLessThan(1e-5 * Math.sqrt(dot(x, mx) * dot(y, my)));
  });
});

describe('the automatic choice', () => {
  it('iterates for one solve of a bulky part, and factors for many', () => {
    using simulation = simulate(block(0.17));
    const { model } = simulation;
    const factorization = model.factor(atRest(simulation));
    factorization.solve(randomVector(model.unknowns));
    expect([model.tally.solves, model.factorCost < 1]).toEqual([1, true]);
    factorization.solve(randomVector(60 * model.unknowns), 60);
    expect([model.tally.solves, model.factorCost < 1]).toEqual([1, false]);
  });

  it('falls back on the factorization where flat elements stall multigrid', () => {
    const sheet = block(0.12, {}, [1, 1, 0.01]);
    const [direct, chosen] = ['direct', 'auto'].map((method) => solve(solvedBy(method, sheet)));
    expect(chosen.unknowns).toBeGreaterThan(4000);
    expect(chosen.multigrid?.solves ?? 0).toBe(0);
    expect(relative(chosen.outputs.result, direct.outputs.result)).toBeLessThan(1e-8);
  });

  it('solves load cases with the same supports as columns, and others apart', () => {
    const changes = {
      up: {},
      along: { boundaries: { right: { traction: [1e6, 0, 0] } } },
      propped: { boundaries: { bottom: 'fixed' } },
    };
    const together = solve(solvedBy('iterative', block(0.3, { loadCases: changes })));
    for (const [name, change] of Object.entries(changes)) {
      const { result } = solve(block(0.3, change)).outputs;
      expect(relative(together.outputs[`${name}.result`], result)).toBeLessThan(1e-8);
    }
    // Two matrices, each with a solve and a check.
    expect(together.multigrid.solves).toBe(4);
  });
});

describe('threads', () => {
  it('change no bit of a solution by multigrid or by Cholesky', () => {
    const solutions = () =>
      ['iterative', 'direct'].map((method) => {
        using simulation = simulate(solvedBy(method, block(0.15)));
        using arena = new Arena();
        const b = arena.copyF64(randomVector(2 * simulation.model.unknowns));
        simulation.model.factor(atRest(simulation)).solve(b, 2, 1e-4);
        return b.slice();
      });
    const alone = solutions();
    startThreads(3, new URL('../../solver/process/worker.ts', import.meta.url));
    solutions().forEach((shared, k) => expect(largestDifference(shared, alone[k])).toBe(0));
  });
});
