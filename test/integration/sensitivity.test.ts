import { describe, expect, it } from 'vitest';
import { caseSchema } from '../../solver/case/schema.ts';
import { runJob } from '../../solver/process/jobs.ts';
import { disc, optimize, rectangle, ring, shell, solve } from '../jobs.ts';

const analyse = (settings, question, stored) =>
  runJob({ kind: 'analysis', case: caseSchema.parse(settings), question, ...stored }, () => {});
const meshOf = ({ events }) => events.findLast(({ mesh }) => mesh).mesh;

/** The density at each node of a boundary, with its place. */
function along(boundary, mesh, { values }) {
  const { dimension, facets, facetBoundary, boundaries, nodes } = mesh;
  const width = facets.length / facetBoundary.length;
  const own = facets.filter((_, slot) => boundaries[facetBoundary[Math.floor(slot / width)]] === boundary);
  return Array.from(own, (node) => ({
    at: nodes.subarray(dimension * node, dimension * (node + 1)),
    g: values[node],
  }));
}

function densities(settings, output, boundary) {
  const solved = solve(settings);
  const mesh = meshOf(solved);
  const { fields } = analyse(
    settings,
    { kind: 'sensitivity', output },
    { mesh, state: solved.solution.state },
  );
  return Object.assign(along(boundary, mesh, fields[0]), solved.outputs);
}

function expectDensity(found, exact, tolerance) {
  const size = Math.max(...found.map(({ at }) => Math.abs(exact(at))));
  const error = Math.max(...found.map(({ at, g }) => Math.abs(g - exact(at)))) / size;
  expect(error).toBeLessThan(tolerance);
}

describe('the shape sensitivity', () => {
  it('of the drag of a sphere in Stokes flow is minus the dissipation at the wall', () => {
    // Stokes' own flow is given outside. The wall shear is 3/2 sin(theta), and dJ = -mu |du/dn|^2 (Pironneau, 1973).
    const r = 'sqrt(x^2 + y^2)';
    const velocity = [
      `1 - 0.75 * (1/${r} + x^2/${r}^3) - 0.25 * (1/${r}^3 - 3*x^2/${r}^5)`,
      `0.75 * x * y * (1/${r}^5 - 1/${r}^3)`,
    ];
    const settings = {
      geometry: shell(1, 4),
      mesh: { size: 0.5, sizeOn: { inner: 0.08 } },
      physics: {
        kind: 'incompressible',
        stokes: true,
        density: 1,
        viscosity: 1,
        boundaries: { inner: 'wall', outer: { velocity }, axis: 'symmetry' },
      },
      outputs: { power: { integral: 'dissipation' } },
    };
    expectDensity(densities(settings, 'power', 'inner'), ([, y]) => -2.25 * y ** 2, 0.01);
  });

  it("of a pipe's compliance is minus twice the strain energy at its free side", () => {
    // Lamé: the hoop stress there is 2 p a^2 / (b^2 - a^2).
    const settings = {
      geometry: {
        kind: 'outline',
        curves: [
          {
            name: 'inner',
            arc: [
              [1, 0],
              [0.6, 0.8],
              [0, 1],
            ],
          },
          {
            name: 'outer',
            arc: [
              [2, 0],
              [1.2, 1.6],
              [0, 2],
            ],
          },
          {
            name: 'cut',
            line: [
              [1, 0],
              [2, 0],
            ],
          },
          {
            name: 'cut',
            line: [
              [0, 1],
              [0, 2],
            ],
          },
        ],
        regions: [{ name: 'wall', at: [1, 1] }],
      },
      mesh: { size: 0.15 },
      physics: {
        kind: 'elastic',
        young: 10,
        poisson: 0,
        boundaries: { inner: { pressure: 3 }, outer: 'free', cut: 'symmetry' },
      },
    };
    expectDensity(densities(settings, 'compliance', 'outer'), () => -0.4, 0.01);
    const solid = {
      ...settings,
      geometry: { ...settings.geometry, extrude: { length: 0.6, ends: ['cut2', 'cut3'] } },
      mesh: { size: 0.2 },
    };
    solid.physics = {
      ...settings.physics,
      boundaries: { ...settings.physics.boundaries, cut2: 'symmetry', cut3: 'symmetry' },
    };
    expectDensity(densities(solid, 'compliance', 'outer'), () => -0.4, 0.02);
    expectDensity(densities(solid, 'volume', 'inner'), () => 1, 0.002);
  });

  it('follows a prescribed value that depends on the place', () => {
    // T = 1 - r^2 + x holds on any shape that is given it, so the integral of T gains just T.
    const settings = {
      geometry: disc(),
      mesh: { size: 0.15 },
      physics: {
        kind: 'heat',
        conductivity: 1,
        source: 4,
        boundaries: { rim: { temperature: '1 - x^2 - y^2 + x' } },
      },
      outputs: { heat: { integral: 'T' } },
    };
    expectDensity(densities(settings, 'heat', 'rim'), ([x]) => x, 0.01);
  });

  it("of a bar's frequency is that of its length", () => {
    const settings = {
      geometry: rectangle(0, 0, 2, 0.5),
      mesh: { size: 0.1 },
      physics: {
        kind: 'elastic',
        young: 1,
        poisson: 0,
        density: 1,
        modes: 1,
        boundaries: { left: 'fixed', right: 'free', top: 'symmetry', bottom: 'symmetry' },
      },
    };
    expectDensity(densities(settings, 'frequency1', 'right'), () => -1 / (4 * 2 ** 2) / 0.5, 0.005);
  });
});

describe('an iterate of a run', () => {
  const settings = {
    geometry: ring(1, 2),
    mesh: { size: 0.2 },
    parameters: { q: 1 },
    points: { low: { weight: 3 }, high: { parameters: { q: 5 } } },
    physics: {
      kind: 'heat',
      conductivity: 1,
      source: 'q',
      boundaries: { inner: { temperature: 0 }, outer: { temperature: 0 } },
    },
    outputs: { heat: { integral: 'T' } },
    design: { shape: [{ kind: 'bspline', on: 'outer', count: 6, bounds: [-0.2, 0.2] }], maximize: 'heat' },
  };
  let run;
  function stored(position) {
    run ??= optimize(settings, 'rom', { maxIterations: 20 });
    const iterates = run.iterates.slice(0, position + 1);
    const { record, checkpoint } = iterates.at(-1);
    const basis = iterates.reduce(
      (all, { basis: change }) => (change ? [...all.slice(0, change.kept), ...change.added] : all),
      [],
    );
    const { state } = iterates.findLast(({ solution }) => solution).solution;
    return { mesh: meshOf(run), state, iterate: { variables: record.variables, checkpoint, basis } };
  }

  it('has the sensitivity of its own shape, over all operating points and with its sign', () => {
    const point = stored(20);
    const [field] = analyse(settings, { kind: 'sensitivity' }, point).fields;
    const b = 2.2;
    const slope = (b * b - 1) / (4 * b * Math.log(b)) - b / 2;
    expectDensity(along('outer', point.mesh, field), () => 2 * slope ** 2, 0.01);
    expect(() => analyse(settings, { kind: 'sensitivity', output: 'haet' }, point)).toThrow(/"heat"/);
  });

  it('has modes that vanish where the temperature is given, and falling singular values', () => {
    const point = stored(1);
    const { fields, singularValues } = analyse(settings, { kind: 'modes' }, point);
    expect(singularValues).toHaveLength(run.history[1].basisSize);
    expect(singularValues).toEqual([1, ...singularValues.slice(1).toSorted((a, b) => b - a)]);
    for (const field of fields) {
      expect(field.values.reduce((a, b) => Math.max(a, b))).toBe(1);
      expect(Math.max(...along('inner', point.mesh, field).map(({ g }) => Math.abs(g)))).toBeLessThan(1e-8);
    }
    expect(() => analyse(settings, { kind: 'modes' }, stored(0))).toThrow(/no reduced basis/);
  });
});
