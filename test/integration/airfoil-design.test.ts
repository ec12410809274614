/** Gradients and designs of airfoils on coarse meshes. The bundled ones at their own sizes are in test/validation. */
import { describe, expect, it } from 'vitest';
import { gradientError, optimize, relative, section, solve } from '../jobs.ts';

const cst = (count) => [{ kind: 'cst', on: 'airfoil', count }];
const subsonic = section('0012', { mach: 0.5, alpha: 1 }, 0.3);

describe('the gradients', () => {
  it('of Euler flow at two operating points, by an ffd lattice, incidence and Mach number', () => {
    const settings = {
      ...section('2412', { mach: 'speed', alpha: 'angle' }, 0.3),
      parameters: { speed: 0.5, angle: 2 },
      points: { a: { parameters: { angle: 0 }, subjectTo: ['cm >= -0.1'] }, b: {} },
      outputs: { spar: { thickness: 0.7 } },
      design: {
        shape: [{ kind: 'ffd', on: 'airfoil', count: 2 }],
        vary: ['angle', 'speed'],
        maximize: 'cl - b.cd',
        subjectTo: ['thickness >= 0.1', 'spar >= 0.05', 'trailingEdgeAngle >= 8'],
      },
    };
    expect(gradientError(settings)).toBeLessThan(1e-6);
  });

  it('of laminar flow', () => {
    const design = { shape: cst(2), minimize: 'cd', subjectTo: ['cl >= 0'] };
    expect(
      gradientError({ ...section('0012', { mach: 0.5, alpha: 1, reynolds: 1000 }, 0.3), design }),
    ).toBeLessThan(1e-6);
  });
});

describe('inverse design', () => {
  const variables = [0.03, 0.01, 0.02, 0.04];
  const inverse = (match, of, more) => ({
    ...subsonic,
    outputs: { miss: { match, of } },
    design: { shape: cst(4), minimize: 'miss', ...more },
  });

  it.each([
    ['eqp', 'state', 'galerkin'],
    ['rom', 'pressure', 'least-squares'],
    ['full', 'state', 'auto'],
  ])('with %s recovers a shape from its %s, by projection %s', (method, match, projection) => {
    const { status, last, history } = optimize(inverse(match, { variables }, { projection }), method);
    expect(status).toBe('converged');
    variables.forEach((value, i) => expect(last.variables[i]).toBeCloseTo(value, 5));
    if (method !== 'full') expect(history[1].projection).toBe(projection);
  });

  it('finds a thicker section from a table of its pressures', () => {
    const { solution, events } = solve(section('0015', { mach: 0.5, alpha: 1 }, 0.6));
    const { nodes, facets, facetCurve, facetParameter } = events.find(({ kind }) => kind === 'mesh').mesh;
    const cp = solution.fields.find(({ name }) => name === 'cp').values;
    const table = [...facets.keys()]
      .filter((i) => i % 3 > 0 && facetCurve[Math.floor(i / 3)] === 0)
      .sort((i, j) => facetParameter[i] - facetParameter[j])
      .map((i) => [nodes[2 * facets[i]], cp[facets[i]]]);
    const { last } = optimize(inverse('pressure', { table }, { shape: cst(6) }));
    expect(relative(last.outputs.thickness, 0.15)).toBeLessThan(0.02);
  });
});

it('the three methods trim a section to one optimum, at a given lift and moment', () => {
  const settings = {
    ...section('0012', { mach: 0.3, alpha: 'angle' }, 0.3),
    parameters: { angle: { value: 1, range: [-5, 5] } },
    design: {
      shape: cst(4),
      vary: ['angle'],
      minimize: 'angle',
      regularization: 100,
      subjectTo: ['cl == 0.5', 'cm >= -0.05', 'area >= initial(area)'],
    },
  };
  const runs = ['eqp', 'rom', 'full'].map((method) => optimize(settings, method));
  for (const { status, last } of runs) {
    expect(status).toBe('converged');
    expect(relative(last.outputs.cl, 0.5)).toBeLessThan(1e-6);
    expect(last.outputs.cm).toBeGreaterThan(-0.05 * (1 + 1e-6));
    expect(relative(last.objective, runs[2].last.objective)).toBeLessThan(1e-5);
  }
});

it.each(['eqp', 'full'])('%s goes on along the least thickness where the tail would close', (method) => {
  const design = {
    shape: cst(6),
    minimize: 'area',
    regularization: 1e-3,
    subjectTo: ['thickness >= 0.1', 'cl >= initial(cl)'],
  };
  const { status, first, last, notices } = optimize(
    { ...subsonic, outputs: { tail: { thickness: 0.98 } }, design },
    method,
  );
  expect(status).toBe('converged');
  expect(last.outputs.area).toBeLessThan(0.65 * first.outputs.area);
  expect(last.outputs.tail).toBeGreaterThan(0.0999 * first.outputs.tail);
  expect(notices.join()).toMatch(/thickness, the least allowed/);
  expect(Object.keys(last.outputs)).toEqual([
    'cl',
    'cd',
    'cm',
    'area',
    'thickness',
    'trailingEdgeAngle',
    'tail',
  ]);
});
