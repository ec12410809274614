import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pathThrough, ticksIn, toSameScale } from '../../renderer/chart/graph.ts';
import { alongChord, curvature } from '../../renderer/chart/surface.ts';
import { sweepGraphs } from '../../renderer/chart/sweep-graphs.ts';
import { sweepables } from '../../renderer/forms/sweepable.ts';
import { nameVariables } from '../../renderer/results/variables.ts';
import { boundsOf, frameOf } from '../../renderer/viewport/bounds.ts';
import { zoomed } from '../../renderer/viewport/camera.ts';
import { scalarsOf } from '../../renderer/viewport/scalars.ts';
import { tessellate } from '../../renderer/viewport/tessellation.ts';
import { flowHints } from '../../solver/case/flow-hints.ts';
import { CaseGeometry } from '../../solver/case/geometry.ts';
import { parametersOf } from '../../solver/case/parameters.ts';
import type { Case } from '../../solver/case/schema.ts';
import { datFile, halfThickness } from '../airfoil-samples.ts';

const plain: Case = {
  geometry: { kind: 'airfoil', naca: '0012' },
  physics: { kind: 'compressible', mach: 0.3 },
};
const meshOf = (settings: Case) => new CaseGeometry(settings, flowHints(settings), () => {}).mesh();

describe('the surface', () => {
  it('is split at the nose, and leaves out a blunt base', () => {
    const mesh = meshOf({
      geometry: { kind: 'airfoil', file: 'a.dat' },
      physics: { kind: 'compressible', mach: 0.3, reynolds: 1000 },
      mesh: { refine: 0.5 },
      files: { 'a.dat': datFile({ camber: 0, open: true }) },
    });
    const { upper, lower } = alongChord(mesh, (node) => mesh.nodes[2 * node + 1]);
    for (const [side, sign] of [
      [upper, 1],
      [lower, -1],
    ] as const) {
      expect(side.map(([x]) => x)).toEqual(side.map(([x]) => x).sort((a, b) => a - b));
      expect([side[0][0], side.at(-1)![0]]).toEqual([expect.closeTo(0, 3), expect.closeTo(1, 6)]);
      for (const [x, y] of side.slice(1)) expect(y).toBeCloseTo(sign * halfThickness(x, 0.12, -0.1015), 4);
    }
  });

  it('has the curvature of its formula on both sides', () => {
    const { upper, lower } = curvature(meshOf(plain));
    const inside = [...upper, ...lower].filter(([x]) => x > 0.01);
    expect(inside.length).toBeGreaterThan(40);
    for (const [x, found] of inside) {
      const [before, at, after] = [-1e-4, 0, 1e-4].map((step) => halfThickness(x + step));
      const exact = (2 * at - before - after) / 1e-8 / (1 + ((after - before) / 2e-4) ** 2) ** 1.5;
      expect(Math.abs(found / exact - 1)).toBeLessThan(0.03);
    }
  });
});

describe('a turbulent mesh with a far field of 500', () => {
  const mesh = meshOf({
    geometry: { kind: 'airfoil', naca: '2412', farField: 500 },
    physics: { kind: 'compressible', mach: 0.15, reynolds: 6e6, turbulence: 'spalart-allmaras' },
    mesh: { refine: 0.5 },
  });
  const domain = boundsOf(mesh.nodes);

  it('is drawn with no element folded over', () => {
    const { positions, indices, owners } = tessellate(mesh, frameOf(domain));
    const [net, gross] = [0, 1].map(() => new Float64Array(mesh.elementRegion.length));
    for (let first = 0; first < indices.length; first += 3) {
      const [a, b, c] = [0, 1, 2].map((corner) => positions.subarray(3 * indices[first + corner]));
      const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
      net[owners[indices[first]]] += area;
      gross[owners[indices[first]]] += Math.abs(area);
    }
    expect(Math.min(...net.map((area, element) => area / gross[element]))).toBeGreaterThan(0.95);
  });

  it('can be zoomed until a layer of 1e-5 is 20 pixels thick', () => {
    const pose = { centre: [0.3, 0.08] as [number, number], scale: 400, turn: 0, tilt: 0 };
    expect(zoomed(pose, { width: 600, height: 300 }, [300, 150], 1e9, domain).scale * 1e-5).toBeGreaterThan(
      20,
    );
  });
});

describe('a graph', () => {
  it('has at least two ticks, which say where they stand', () => {
    const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(between(-9, 9), between(-6, 2), between(0, 20), (low, power, most) => {
        const ticks = ticksIn([low, low + 10 ** power], most);
        expect(ticks.length).toBeGreaterThanOrEqual(2);
        for (const { value, label } of ticks) expect((Number(label) - value) / 10 ** power).toBeCloseTo(0, 5);
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it('keeps a true shape', () => {
    expect(
      toSameScale(
        [
          [0, 1],
          [-0.0625, 0.0625],
        ],
        [512, 128],
      ),
    ).toEqual([
      [0, 1],
      [-0.125, 0.125],
    ]);
  });

  it('breaks a polar where a value did not converge, and has one for each operating point', () => {
    const points = [0, 1, 2, 3].map((value) => ({
      iteration: value,
      value,
      converged: value !== 1,
      unknowns: 1,
      elements: 1,
      outputs: value === 1 ? {} : { 'up.cl': 2 * value, 'up.cd': value + 5 },
    }));
    const graphs = sweepGraphs(
      { parameter: 'alpha', values: [0, 1, 2, 3], points },
      { ...plain, points: { up: {}, down: {} } },
    );
    expect(graphs.map(({ xTitle, yTitle }) => `${yTitle} ${xTitle}`)).toEqual([
      'cl alpha',
      'cd alpha',
      'cm alpha',
      'cl cd',
    ]);
    expect(graphs[3].curves.map(({ title }) => title)).toEqual(['up', 'down']);
    expect(pathThrough(graphs[3].curves[0].points)).toBe('M5.0,0.0M7.0,4.0L8.0,6.0');
  });
});

it('offers the incidence first for a sweep, under the name that the case has for it', () => {
  const offered = (settings: Case) => sweepables(settings).map(({ parameter }) => parameter);
  expect(offered(plain)).toEqual(['alpha', 'mach']);
  const physics = { kind: 'compressible', mach: 'M', alpha: 'a', reynolds: 500, order: 2 } as const;
  expect(offered({ ...plain, parameters: { M: 0.3, a: 1 }, physics })).toEqual(['a', 'M', 'reynolds']);
});

it('offers the fields of an operating point, also one that lies only on walls', () => {
  const field = { components: 1, values: new Float64Array(1) };
  const scalars = scalarsOf([
    { ...field, name: 'cruise.mach' },
    { ...field, name: 'cruise.cf', wallsOnly: true },
  ]);
  expect(scalars.map(({ title }) => title)).toEqual(['cruise: Mach', 'cruise: Cf']);
});

it('names the variables of operating points in the order of the solver', () => {
  const settings: Case = {
    ...plain,
    parameters: { a: { value: 1, range: [0, 9] } },
    points: {
      up: { parameters: { a: 5 } },
      level: {},
      down: { parameters: { a: { value: -2, range: [-4, 0] } } },
      same: {},
    },
    design: { shape: [{ kind: 'cst', on: 'airfoil', count: 2 }], vary: ['a'] },
  };
  const values = parametersOf(settings, ['a'], 2).varied.map(({ value }) => value);
  expect(nameVariables(settings, [0, 0, ...values])).toEqual([
    { name: 'upper 1', value: 0 },
    { name: 'lower 1', value: 0 },
    { name: 'up.a', value: 5, bounds: [0, 9] },
    { name: 'a', value: 1, bounds: [0, 9] },
    { name: 'down.a', value: -2, bounds: [-4, 0] },
  ]);
});
